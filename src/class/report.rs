//! The page that shows each diagnosis.

use std::collections::HashMap;

use super::Class;
use super::album::Album;
use super::entry::{Entry, findings_of, reason};
use super::gradebook::Gradebook;
use super::overview;
use super::section::{self, Views};
use crate::diagnose::{Diagnosis, Kind};
use crate::error::{Result, printable, printable_path};
use crate::html::escaped;
use crate::image::{Image, Tolerance};
use crate::keys::Engine;
use crate::settings::split_assignment;
use crate::{Renderer, Scene};

/// Entries gathered for one HTML page. It keeps each distinct picture once, as a PNG.
#[derive(Debug, Clone)]
pub struct Report {
    scene: Scene,
    gradebook: Gradebook,
    album: Album,
    /// The album's right picture for each set of conventions.
    right_pictures: HashMap<Vec<String>, String>,
    sections: String,
}

impl Report {
    /// An empty report for the entries of `class`.
    pub fn new(class: &Class) -> Self {
        let size = class.scene.settings().render.size;
        Self {
            scene: class.scene.clone(),
            gradebook: Gradebook::new(),
            album: Album::new(size, class.pictures.len() > 1),
            right_pictures: HashMap::new(),
            sections: String::new(),
        }
    }

    /// Takes one more picture into account.
    pub fn add(&mut self, entry: &Entry) -> Result<()> {
        let number = self.gradebook.rows.len() + 1;
        let name = printable_path(&entry.image);
        let section = match &entry.diagnosis {
            Ok(diagnosis) => {
                let views = self.views(diagnosis)?;
                section::of_diagnosis(number, &name, diagnosis, &views)
            }
            Err(error) => section::of_error(number, &name, &reason(error)),
        };
        self.sections += &section;
        self.gradebook.add(entry);
        Ok(())
    }

    /// A page that needs no other file. For several pictures it starts with a table of them, and a
    /// count of each mistake.
    pub fn html(&self) -> String {
        let mut page = include_str!("../../assets/diagnosis.html").to_owned();
        let scene = escaped(&printable(&self.scene.name()));
        page += &format!("<h1>Diagnosis <small>of {scene}</small></h1>\n");
        if self.gradebook.rows.len() != 1 {
            page += &overview::html(&self.gradebook);
        }
        page += &self.sections;
        page += &section::list(
            "This scene could not have revealed",
            &self.gradebook.blind_spots(),
        );
        if self.album.reduction > 1 {
            page += &format!(
                "<p class=\"quiet\">The pictures are shown at 1/{} of their size. The report of a single picture has every pixel.</p>\n",
                self.album.reduction
            );
        }
        page + &self.album.html()
    }

    fn views(&mut self, diagnosis: &Diagnosis) -> Result<Views> {
        Ok(Views {
            size: self.album.size,
            theirs: self.album.add(diagnosis.theirs())?,
            right: self.right_picture(diagnosis)?,
            explained: self.album.add(diagnosis.explained())?,
            left: self.album.add(&what_is_left(diagnosis)?)?,
        })
    }

    /// What their renderer would draw without its mistakes: it keeps its conventions.
    fn right_picture(&mut self, diagnosis: &Diagnosis) -> Result<String> {
        let conventions = findings_of(diagnosis, Kind::Convention);
        let conventions: Vec<String> = conventions.into_iter().map(|one| one.set).collect();
        if let Some(known) = self.right_pictures.get(&conventions) {
            return Ok(known.clone());
        }
        let mut scene = self.scene.clone();
        scene.put("render.engine", Engine::Scanline)?;
        for convention in &conventions {
            let (key, value) = split_assignment(convention)?;
            scene.set(key, value)?;
        }
        let shown = self.album.add(&Renderer::new().render(&scene)?)?;
        self.right_pictures.insert(conventions, shown.clone());
        Ok(shown)
    }
}

/// The heat map of their picture against the explanation, clear where the two agree.
fn what_is_left(diagnosis: &Diagnosis) -> Result<Image> {
    let explained = diagnosis.explained();
    let mut heat_map = explained.heat_map(diagnosis.theirs(), Tolerance::default())?;
    for pixel in &mut heat_map.pixels {
        let [red, green, blue, _] = *pixel;
        let is_backdrop = red == green && green == blue;
        if is_backdrop {
            *pixel = [0; 4];
        }
    }
    Ok(heat_map)
}
