//! One model part of a 3MF file: its colours, its objects and its build.

use std::collections::{BTreeMap, HashMap};

use glam::{DAffine3, DVec3, Vec4};

use super::tag::{self, Event, Tag};
use crate::error::{Error, Result, bail};
use crate::import::Source;
use crate::import::colors::CornerColors;
use crate::import::tally::{Tally, counted};
use crate::mesh::MeshBuilder;

/// The elements that would change the picture and are not drawn, and what a warning calls each.
const NOT_DRAWN: &[(&str, &str)] = &[
    ("texture2dgroup", "ignored # texture(s)"),
    (
        "compositematerials",
        "ignored # group(s) of composite materials",
    ),
    (
        "multiproperties",
        "ignored # group(s) of layered properties",
    ),
    ("pbspecular", "ignored # specular display setting(s)"),
    ("pbmetallic", "ignored # metallic display setting(s)"),
    ("translucent", "ignored # translucent display setting(s)"),
    ("beamlattice", "left out # beam lattice(s)"),
    ("slicestack", "left out # slice stack(s)"),
    ("booleanshape", "left out # boolean shape(s)"),
    ("displacement2d", "ignored # displacement map(s)"),
    ("levelset", "left out # level set(s)"),
    ("volumedata", "ignored # set(s) of volume data"),
];
const PAINTED: &str = "ignored the slicer's paint on # triangle(s)";
const UNKNOWN_COLOR: &str = "ignored # reference(s) to a colour that is not defined";

/// What a part defines.
#[derive(Default)]
pub struct Part {
    pub objects: HashMap<u32, Object>,
    pub build: Vec<Reference>,
}

/// A mesh, or other objects put together.
#[derive(Default)]
pub struct Object {
    pub mesh: MeshBuilder,
    pub components: Vec<Reference>,
}

/// An object where a component or an item of the build puts it.
#[derive(Clone)]
pub struct Reference {
    /// The name of the part that defines it.
    pub part: String,
    pub id: u32,
    pub parent_from_object: DAffine3,
}

impl Part {
    pub fn read(name: &str, xml: &[u8], source: Source<'_>) -> Result<Self> {
        let mut reader = Reader {
            name,
            ..Reader::default()
        };
        tag::for_each(name, xml, |event| match event {
            Event::Open(tag) => reader.open(tag),
            Event::Close(name) => {
                reader.close(name);
                Ok(())
            }
        })?;
        for (cause, tally) in reader.not_drawn {
            let warning = Error::new(counted(tally.count, cause));
            source.warn_of_kind(cause, warning.at(tag::place(name, xml, tally.first)));
        }
        Ok(reader.part)
    }
}

/// A part that is being read.
#[derive(Default)]
struct Reader<'a> {
    name: &'a str,
    part: Part,
    /// The colours of each group of properties, by its id. A group that is not drawn has none.
    groups: HashMap<u32, Vec<Vec4>>,
    /// The id of the group or the object that is open.
    id: u32,
    is_in_object: bool,
    object: Object,
    /// The group and the index of the colour for triangles that name none.
    object_group: Option<u32>,
    object_color: Option<u32>,
    colors: CornerColors,
    /// By the words of the warning.
    not_drawn: BTreeMap<&'static str, Tally>,
}

impl Reader<'_> {
    fn open(&mut self, tag: &Tag<'_>) -> Result<()> {
        match tag.name {
            // A slice has flat vertices, in no object.
            b"vertex" if !self.is_in_object => {}
            b"vertex" => {
                let position = DVec3::new(tag.number("x")?, tag.number("y")?, tag.number("z")?);
                self.object.mesh.positions.push(position);
            }
            b"triangle" => self.triangle(tag)?,
            b"object" => {
                self.is_in_object = true;
                self.id = tag.index("id")?;
                self.object_group = tag.optional_index("pid")?;
                self.object_color = tag.optional_index("pindex")?;
            }
            b"component" => self.object.components.push(self.reference(tag)?),
            b"item" => self.part.build.push(self.reference(tag)?),
            b"basematerials" | b"colorgroup" => self.id = tag.index("id")?,
            b"base" => self.add_color(tag.color("displaycolor")?),
            b"color" if tag.has("color") => self.add_color(tag.color("color")?),
            name => {
                if let Some((_, cause)) =
                    NOT_DRAWN.iter().find(|(known, _)| known.as_bytes() == name)
                {
                    self.note(cause, tag);
                    if let Ok(id) = tag.index("id") {
                        self.groups.entry(id).or_default();
                    }
                }
            }
        }
        Ok(())
    }

    fn close(&mut self, name: &[u8]) {
        if name == b"object" {
            self.is_in_object = false;
            let mut object = std::mem::take(&mut self.object);
            object.mesh.colors = std::mem::take(&mut self.colors).into_attribute();
            object.mesh.colors_are_srgb = true;
            self.part.objects.insert(self.id, object);
        }
    }

    fn add_color(&mut self, color: Vec4) {
        self.groups.entry(self.id).or_default().push(color);
    }

    fn note(&mut self, cause: &'static str, tag: &Tag<'_>) {
        self.not_drawn.entry(cause).or_default().add(tag.offset);
    }

    /// Slicers put each object in a part of its own, and name that by `path`.
    fn reference(&self, tag: &Tag<'_>) -> Result<Reference> {
        let part = tag.text("path").unwrap_or_else(|| self.name.to_owned());
        Ok(Reference {
            part: part.trim_start_matches('/').to_owned(),
            id: tag.index("objectid")?,
            parent_from_object: tag.transform()?,
        })
    }

    fn triangle(&mut self, tag: &Tag<'_>) -> Result<()> {
        let vertices = [tag.index("v1")?, tag.index("v2")?, tag.index("v3")?];
        let count = self.object.mesh.positions.len();
        if let Some(index) = vertices.iter().find(|&&index| index as usize >= count) {
            bail!("index {index} is out of range: there are {count} vertices, counted from 0");
        }
        if tag.has("paint_color") || tag.has("mmu_segmentation") {
            self.note(PAINTED, tag);
        }
        self.color_corners(tag)?;
        self.object.mesh.faces.push(&vertices);
        Ok(())
    }

    /// A corner has its own colour, or else the first corner's, or else the object's.
    fn color_corners(&mut self, tag: &Tag<'_>) -> Result<()> {
        let (group, first) = match tag.optional_index("p1")? {
            Some(first) => (tag.optional_index("pid")?.or(self.object_group), first),
            None => (
                self.object_group.or(tag.optional_index("pid")?),
                self.object_color.unwrap_or(0),
            ),
        };
        let Some(group) = group else {
            return Ok(());
        };
        let first_corner = self.object.mesh.faces.corners.len();
        for (name, corner) in ["p1", "p2", "p3"].into_iter().zip(first_corner..) {
            let index = tag.optional_index(name)?.unwrap_or(first) as usize;
            match self.groups.get(&group) {
                // It has had its warning.
                Some(colors) if colors.is_empty() => {}
                Some(colors) if index < colors.len() => {
                    self.colors.paint(corner..corner + 1, colors[index])
                }
                _ => self.note(UNKNOWN_COLOR, tag),
            }
        }
        Ok(())
    }
}
