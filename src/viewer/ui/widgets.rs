//! The widget for a setting, made from the setting's own definition.

use std::ops::RangeInclusive;

use egui::{DragValue, Response, Slider, SliderClamping, Ui};
use toml::Value;

use super::theme::ACCENT;
use crate::image::Transfer;
use crate::scene::kind_at;
use crate::settings::{Kind, as_number};
use crate::viewer::lab::Lab;

/// In points.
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

/// Text that starts with a word or two in colour. Nothing if the text is empty.
pub fn paragraph(ui: &mut Ui, lead: &str, text: &str) {
    if !text.is_empty() {
        ui.horizontal_wrapped(|ui| {
            ui.colored_label(ACCENT, lead);
            ui.label(text);
        });
    }
}

/// A setting's value in the picture on show, even if it is only a default.
pub fn value_of(lab: &Lab, key: &str) -> Option<Value> {
    lab.resolved.as_ref()?.value(key).cloned()
}

/// The widget that suits the kind of value that `key` takes.
pub fn setting(ui: &mut Ui, lab: &mut Lab, key: &str) {
    let Ok(kind) = kind_at(key) else { return };
    let help = help_for(key).unwrap_or_default();
    let value = value_of(lab, key);
    match kind {
        Kind::Switch => checkbox(ui, lab, key, help),
        Kind::Number { usual, .. } => {
            let number = value.as_ref().and_then(as_number).unwrap_or_default();
            slider(ui, lab, key, help, number, usual);
        }
        Kind::Whole(allowed) => {
            let usual = *allowed.start()..=(*allowed.end()).min(16);
            integer_slider(ui, lab, key, help, usual);
        }
        Kind::Choice(names) => row(ui, name_of(key), help, |ui| {
            let current = value.as_ref().and_then(Value::as_str).unwrap_or("choose…");
            menu(ui, key, current, names, |chosen| lab.set(key, chosen))
        }),
        Kind::Color { .. } => row(ui, name_of(key), help, |ui| color_fields(ui, lab, key)),
        Kind::Vector { .. } => row(ui, name_of(key), help, |ui| vector_fields(ui, lab, key)),
        _ => {}
    }
}

/// The help of a key is kept by the table that holds it.
fn help_for(key: &str) -> Option<&'static str> {
    let (table, name) = key.rsplit_once('.')?;
    let table = kind_at(table).ok()?;
    let definition = table.keys().iter().find(|key| key.name == name)?;
    Some(definition.help)
}

fn checkbox(ui: &mut Ui, lab: &mut Lab, key: &str, help: &str) {
    let mut is_on = value_of(lab, key) == Some(Value::Boolean(true));
    let response = ui.checkbox(&mut is_on, name_of(key).replace('_', " "));
    if response.on_hover_text(help).changed() {
        lab.set(key, is_on);
    }
}

/// The components of a colour or a vector; 1 for any that it lacks.
fn components_of(lab: &Lab, key: &str) -> [f64; 3] {
    let mut components = [1.0; 3];
    if let Some(Value::Array(values)) = value_of(lab, key) {
        for (component, number) in components
            .iter_mut()
            .zip(values.iter().filter_map(as_number))
        {
            *component = number;
        }
    }
    components
}

/// A swatch of the colour as it would be displayed, and its numbers as they enter the equations.
fn color_fields(ui: &mut Ui, lab: &mut Lab, key: &str) -> Response {
    let mut color = components_of(lab, key);
    // egui encodes the swatch as sRGB, whatever the scene's transfer is.
    let transfer = lab.scene.settings().render.transfer;
    let mut swatch = color.map(|channel| Transfer::Srgb.decode(transfer.encode(channel as f32)));
    let response = ui.color_edit_button_rgb(&mut swatch);
    if response.changed() {
        let picked = swatch.map(|channel| transfer.decode(Transfer::Srgb.encode(channel)));
        lab.set(key, picked);
    } else if three_fields(ui, name_of(key), &mut color, 0.005, 0.0..=f64::MAX).changed() {
        lab.set(key, color);
    }
    response
}

fn vector_fields(ui: &mut Ui, lab: &mut Lab, key: &str) -> Response {
    let mut vector = components_of(lab, key);
    // Dragging goes faster for a longer vector.
    let speed = 0.005 * vector.map(f64::abs).into_iter().fold(0.2, f64::max);
    let response = three_fields(ui, name_of(key), &mut vector, speed, f64::MIN..=f64::MAX);
    if response.changed() {
        lab.set(key, vector);
    }
    response
}

/// The last part of a key.
fn name_of(key: &str) -> &str {
    key.rsplit('.').next().unwrap_or(key)
}

/// The slider spans `usual`; a number outside that can still be typed.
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

pub fn integer_slider(
    ui: &mut Ui,
    lab: &mut Lab,
    key: &str,
    help: &str,
    usual: RangeInclusive<i64>,
) {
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

/// A drop-down list. `choose` is called with the name that is clicked.
pub fn menu<'a>(
    ui: &mut Ui,
    id: &str,
    current: &str,
    names: impl IntoIterator<Item = &'a str>,
    mut choose: impl FnMut(&'a str),
) -> Response {
    let entries = |ui: &mut Ui| {
        for name in names {
            if ui.selectable_label(name == current, name).clicked() {
                choose(name);
            }
        }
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
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        for name in names {
            let button = egui::Button::new(name).selected(chosen(name));
            if ui.add(button).clicked() {
                clicked = Some(name);
            }
        }
    });
    clicked
}

/// Names a widget that has no label beside it, for assistive tools.
pub fn named(response: Response, name: &str) -> Response {
    response
        .ctx
        .accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}

/// Three numbers to drag or type. `speed` is the change for each point dragged.
fn three_fields(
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

/// A row of buttons that each switch on and off. After a click, returns those that are now on.
pub fn toggle_buttons<'a>(
    ui: &mut Ui,
    mut names: Vec<&'a str>,
    is_on: impl Fn(&str) -> bool,
) -> Option<Vec<&'a str>> {
    let clicked = buttons(ui, names.iter().copied(), &is_on)?;
    names.retain(|&name| {
        if name == clicked {
            !is_on(name)
        } else {
            is_on(name)
        }
    });
    Some(names)
}
