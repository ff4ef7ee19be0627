//! The widget for a setting, made from the setting's own definition.

use std::ops::RangeInclusive;

use egui::{DragValue, Response, Slider, SliderClamping, Ui};
use toml::Value;

use crate::image::Transfer;
use crate::scene::kind_at;
use crate::settings::{Kind, as_number};
use crate::viewer::lab::Lab;

const LABEL_WIDTH: f32 = 92.0;

/// A name on the left, and `add` beside it. The name is what assistive tools call the widget.
pub fn row(ui: &mut Ui, name: &str, help: &str, add: impl FnOnce(&mut Ui) -> Response) {
    ui.horizontal(|ui| {
        let size = egui::vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
        let label = ui.allocate_ui_with_layout(size, *ui.layout(), |ui| {
            ui.set_min_size(size);
            ui.add(egui::Label::new(name.replace('_', " ")).truncate())
                .on_hover_text(help)
        });
        add(ui).labelled_by(label.inner.id);
    });
}

pub fn value_of(lab: &Lab, key: &str) -> Option<Value> {
    lab.shown.as_ref()?.value(key).cloned()
}

pub fn setting(ui: &mut Ui, lab: &mut Lab, key: &str) {
    let (Some((table, name)), Ok(kind)) = (key.rsplit_once('.'), kind_at(key)) else {
        return;
    };
    let help = kind_at(table).ok().and_then(|table| {
        table
            .keys()
            .iter()
            .find(|key| key.name == name)
            .map(|key| key.help)
    });
    let (help, value) = (help.unwrap_or_default(), value_of(lab, key));
    let number = value.as_ref().and_then(as_number).unwrap_or_default();
    let mut numbers: Vec<f64> = value
        .iter()
        .filter_map(Value::as_array)
        .flatten()
        .filter_map(as_number)
        .collect();
    numbers.resize(3, 1.0);
    match kind {
        Kind::Switch => {
            let mut on = value.and_then(|value| value.as_bool()).unwrap_or_default();
            if ui
                .checkbox(&mut on, name.replace('_', " "))
                .on_hover_text(help)
                .changed()
            {
                lab.set(key, on);
            }
        }
        Kind::Number { usual, .. } => slider(ui, lab, key, help, number, usual),
        Kind::Whole(allowed) => whole(
            ui,
            lab,
            key,
            help,
            *allowed.start()..=(*allowed.end()).min(16),
        ),
        Kind::Choice(names) => row(ui, name, help, |ui| {
            let current = value.as_ref().and_then(Value::as_str).unwrap_or("choose…");
            menu(ui, key, current, names, |chosen| lab.set(key, chosen))
        }),
        Kind::Color { .. } => row(ui, name, help, |ui| {
            // The swatch is the colour as it would be displayed.
            let transfer = lab.scene.settings().render.transfer;
            let mut color = [0, 1, 2]
                .map(|channel| Transfer::Srgb.decode(transfer.encode(numbers[channel] as f32)));
            let response = ui.color_edit_button_rgb(&mut color);
            if response.changed() {
                lab.set(
                    key,
                    color.map(|channel| transfer.decode(Transfer::Srgb.encode(channel))),
                );
            } else if triple(ui, name, &mut numbers, 0.005, 0.0..=f64::MAX).changed() {
                lab.set(key, numbers);
            }
            response
        }),
        Kind::Vector { .. } => row(ui, name, help, |ui| {
            let speed = 0.005
                * numbers
                    .iter()
                    .fold(0.2, |largest: f64, number| largest.max(number.abs()));
            let response = triple(ui, name, &mut numbers, speed, f64::MIN..=f64::MAX);
            if response.changed() {
                lab.set(key, numbers);
            }
            response
        }),
        _ => {}
    }
}

fn name_of(key: &str) -> &str {
    key.rsplit('.').next().unwrap_or(key)
}

pub fn slider(
    ui: &mut Ui,
    lab: &mut Lab,
    key: &str,
    help: &str,
    mut number: f64,
    usual: RangeInclusive<f64>,
) {
    row(ui, name_of(key), help, |ui| {
        // An exponent is felt by its ratios.
        let is_wide = *usual.end() >= 1000.0;
        let slider = Slider::new(&mut number, usual)
            .logarithmic(is_wide)
            .smallest_positive(1.0);
        let response = ui.add(
            slider
                .clamping(SliderClamping::Never)
                .custom_formatter(|number, _| crate::numbers::short(number, 3)),
        );
        if response.changed() {
            lab.set(key, number);
        }
        response
    });
}

pub fn whole(ui: &mut Ui, lab: &mut Lab, key: &str, help: &str, usual: RangeInclusive<i64>) {
    let mut number = value_of(lab, key)
        .and_then(|value| value.as_integer())
        .unwrap_or_default();
    row(ui, name_of(key), help, |ui| {
        let response = ui.add(Slider::new(&mut number, usual).clamping(SliderClamping::Never));
        if response.changed() {
            lab.set(key, number);
        }
        response
    });
}

pub fn menu<'a>(
    ui: &mut Ui,
    id: &str,
    current: &str,
    names: impl IntoIterator<Item = &'a str>,
    mut choose: impl FnMut(&'a str),
) -> Response {
    let entries = |ui: &mut Ui| {
        names
            .into_iter()
            .filter(|&name| ui.selectable_label(name == current, name).clicked())
            .for_each(&mut choose)
    };
    egui::ComboBox::from_id_salt(id)
        .selected_text(current)
        .width(160.0)
        .height(520.0)
        .truncate()
        .show_ui(ui, entries)
        .response
}

/// A row of buttons, of which `chosen` are lit. Returns the one that was clicked.
pub fn buttons<'a>(
    ui: &mut Ui,
    names: impl IntoIterator<Item = &'a str>,
    chosen: impl Fn(&str) -> bool,
) -> Option<&'a str> {
    let button = |ui: &mut Ui, name: &str| {
        ui.add(egui::Button::new(name).selected(chosen(name)))
            .clicked()
    };
    ui.horizontal_wrapped(|ui| {
        names.into_iter().fold(None, |clicked, name| {
            if button(ui, name) {
                Some(name)
            } else {
                clicked
            }
        })
    })
    .inner
}

/// Names a widget that has no label beside it, for assistive tools.
pub fn named(response: Response, name: &str) -> Response {
    response
        .ctx
        .accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}

fn triple(
    ui: &mut Ui,
    name: &str,
    numbers: &mut [f64],
    speed: f64,
    range: RangeInclusive<f64>,
) -> Response {
    let mut field = |at: usize| {
        let field = DragValue::new(&mut numbers[at])
            .speed(speed)
            .range(range.clone());
        named(
            ui.add(field.custom_formatter(|number, _| crate::numbers::short(number, 2))),
            &format!("{name} {}", at + 1),
        )
    };
    field(0) | field(1) | field(2)
}
