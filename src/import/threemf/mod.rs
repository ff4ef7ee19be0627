//! 3MF, the format of 3D printing: a zip *package* of XML *parts*. A part has objects, each a mesh
//! or a list of placed objects; the root part's *build* places those that are to be printed.

mod package;
mod part;
mod tag;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use glam::{DAffine3, DMat3, DVec3};

use super::{FileStart, Fit, Instance, Model, Source, colors};
use crate::error::{Error, Result, bail};
use crate::mesh::{MaterialChange, Mesh};
use package::Package;
use part::{Part, Reference};

/// The most objects, counting each time that one is placed.
const MOST_PLACEMENTS: usize = 1_000_000;
/// The most levels of components. Deeper than that, an object surely holds itself.
const MOST_LEVELS: usize = 64;
/// 3MF has z up and its front toward −y. This stands a model upright, facing +z.
const UPRIGHT: DMat3 = DMat3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y);

/// Any zip archive may be one: only the list at its end says what it holds.
pub fn recognise(start: &FileStart<'_>) -> Fit {
    if start.bytes.starts_with(b"PK\x03\x04") {
        Fit::Signature
    } else {
        Fit::No
    }
}

pub fn read(bytes: &[u8], source: Source<'_>) -> Result<Model> {
    let mut package = Package::open(bytes)?;
    let root = package.root_part()?;
    let mut assembly = Assembly {
        package,
        source,
        parts: HashMap::new(),
        built: HashMap::new(),
        meshes: Vec::new(),
        instances: Vec::new(),
        placements: 0,
    };
    for item in assembly.part(&root)?.build.clone() {
        assembly.place(&item, DAffine3::from_mat3(UPRIGHT), 0)?;
    }
    if assembly.meshes.is_empty() {
        return Err(Error::new("the build places no object that has triangles").at(root));
    }
    source.warn_if(assembly.package.modifiers()?);
    let blends = |mesh: &Mesh| mesh.parts.iter().any(|part| part.material.is_some());
    let material = assembly.meshes.iter().any(blends).then(colors::blending);
    Ok(Model::new(
        assembly.meshes,
        assembly.instances,
        Vec::from_iter(material),
    ))
}

/// A model in the making. Each part is read once and each mesh built once, when first placed.
struct Assembly<'a> {
    package: Package<'a>,
    source: Source<'a>,
    parts: HashMap<String, Part>,
    /// From a part's name and an object's id to the place in `meshes`.
    built: HashMap<(String, u32), usize>,
    meshes: Vec<Mesh>,
    instances: Vec<Instance>,
    placements: usize,
}

impl Assembly<'_> {
    fn part(&mut self, name: &str) -> Result<&mut Part> {
        Ok(match self.parts.entry(name.to_owned()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let bytes = self.package.read(name)?;
                unknown.insert(Part::read(name, &bytes, self.source)?)
            }
        })
    }

    /// Places an object, and all its components.
    fn place(
        &mut self,
        reference: &Reference,
        model_from_parent: DAffine3,
        level: usize,
    ) -> Result<()> {
        let Reference { part, id, .. } = reference;
        let here = |error: Error| error.at(format_args!("{part}, object {id}"));
        self.count_placement(level).map_err(here)?;
        let Some(object) = self.part(part)?.objects.get_mut(id) else {
            return Err(here(Error::new("it is placed, but not defined")));
        };
        let components = object.components.clone();
        let mut builder = std::mem::take(&mut object.mesh);
        if builder.faces.len() > 0 {
            let blends = colors::material_for_alpha(&mut builder, self.source).is_some();
            builder.materials.push(MaterialChange {
                first_face: 0,
                material: blends.then_some(0),
            });
            self.built.insert((part.clone(), *id), self.meshes.len());
            self.meshes.push(builder.build().map_err(here)?);
        }

        let model_from_file = model_from_parent * reference.parent_from_object;
        if let Some(&mesh) = self.built.get(&(part.clone(), *id)) {
            self.instances.push(Instance {
                mesh,
                model_from_file,
            });
        }
        for component in &components {
            self.place(component, model_from_file, level + 1)?;
        }
        Ok(())
    }

    fn count_placement(&mut self, level: usize) -> Result<()> {
        self.placements += 1;
        if level > MOST_LEVELS {
            bail!("components form a cycle, or are more than {MOST_LEVELS} levels deep");
        }
        if self.placements > MOST_PLACEMENTS {
            bail!("more objects are placed than the limit of {MOST_PLACEMENTS}");
        }
        Ok(())
    }
}
