//! Loads a scene's objects and puts each of their meshes in the world.

use std::sync::Arc;

use glam::{DAffine3, DQuat, DVec3};

use super::Scene;
use super::keys::Object;
use crate::error::{Result, bail};
use crate::import::Model;
use crate::material::{FileMaterial, Look, Params};
use crate::mesh::{MAX_TRIANGLES, Mesh, Surface, SurfaceOptions};

/// One mesh of one object, where it stands.
#[derive(Clone)]
pub struct Placed {
    pub object: usize,
    pub name: String,
    pub model: Arc<Model>,
    mesh: usize,
    pub surface: Arc<Surface>,
    pub world_from_mesh: DAffine3,
    /// One for each of the surface's parts.
    pub looks: Vec<Arc<Look>>,
}

impl Placed {
    pub fn mesh(&self) -> &Mesh {
        &self.model.meshes[self.mesh]
    }

    /// How many triangles subdivision has made of each; 1 if there was none.
    fn multiple(&self) -> usize {
        self.surface.triangles().len() / self.mesh().faces.triangle_count()
    }

    /// The position in the file of the face that the surface's `face` comes from.
    pub fn file_face(&self, face: usize) -> usize {
        let mesh = self.mesh();
        let face = if self.multiple() > 1 {
            mesh.faces.face_of_triangle(face / self.multiple())
        } else {
            face
        };
        mesh.file_faces
            .get(face)
            .map_or(face, |&in_file| in_file as usize)
    }

    /// The position in the file of one of that face's vertices, unless the surface is subdivided.
    pub fn file_vertex(&self, face: usize, vertex: u32) -> Option<u32> {
        let corner = self
            .surface
            .faces
            .vertices(face)
            .iter()
            .position(|&other| other == vertex)?;
        (self.multiple() == 1).then(|| self.mesh().faces.vertices(face)[corner])
    }

    /// The corners of a box around it, in the world.
    pub fn corners(&self) -> [DVec3; 8] {
        let [min, max] = self.surface.bounds;
        let corner = |i: usize| {
            glam::Vec3::select(glam::BVec3::new(i & 1 > 0, i & 2 > 0, i & 4 > 0), max, min)
        };
        std::array::from_fn(|i| self.world_from_mesh.transform_point3(corner(i).as_dvec3()))
    }

    pub fn world_positions(&self) -> impl Iterator<Item = DVec3> + Clone {
        self.surface
            .positions
            .iter()
            .map(|position| self.world_from_mesh.transform_point3(position.as_dvec3()))
    }
}

pub fn bounds(points: impl IntoIterator<Item = DVec3>) -> Option<[DVec3; 2]> {
    points
        .into_iter()
        .map(|point| [point; 2])
        .reduce(|[min, max], [point, _]| [min.min(point), max.max(point)])
}

impl Scene {
    pub(crate) fn place(&self) -> Result<Vec<Placed>> {
        let mut placed = Vec::new();
        for (number, object) in self.settings.objects().iter().enumerate() {
            placed.extend(
                self.place_object(number, object)
                    .map_err(|error| error.in_file(&self.input))?,
            );
        }
        Ok(placed)
    }

    fn place_object(&self, number: usize, object: &Object) -> Result<Vec<Placed>> {
        let name = match (object.mesh.strip_prefix("builtin:"), object.resolution) {
            (Some(shape), Some(resolution)) => {
                format!(
                    "builtin:{}:{resolution}",
                    shape.split(':').next().unwrap_or(shape)
                )
            }
            _ => object.mesh.clone(),
        };
        let model = Model::open(&name, &self.cache)?;
        let geometry = &self.settings.geometry;
        let triangles: usize = model
            .instances
            .iter()
            .map(|at| model.meshes[at.mesh].faces.triangle_count())
            .sum();
        if triangles.saturating_mul(1 << (2 * geometry.subdivide)) > MAX_TRIANGLES {
            bail!(
                "{triangles} triangles with subdivide = {} are more than the limit of {MAX_TRIANGLES}",
                geometry.subdivide
            );
        }

        let (plain, over) = (
            FileMaterial::default(),
            [&object.material, &self.settings.material],
        );
        let mut known = rustc_hash::FxHashMap::default();
        let mut looks: Vec<Vec<Arc<Look>>> = vec![Vec::new(); model.meshes.len()];
        for (mesh, looks) in model.meshes.iter().zip(&mut looks) {
            let has_colors =
                mesh.colors.is_some() && geometry.vertex_colors != crate::mesh::VertexColors::Off;
            for key in mesh.parts.iter().map(|part| (part.material, has_colors)) {
                if let std::collections::hash_map::Entry::Vacant(entry) = known.entry(key) {
                    let file = key.0.map_or(&plain, |material| &model.materials[material]);
                    entry.insert(Arc::new(Look::new(
                        file,
                        &over,
                        has_colors,
                        self.settings.render.time,
                        &self.cache,
                    )?));
                }
                looks.push(known[&key].clone());
            }
            if mesh.uvs.is_none() && looks.iter().any(|look| !look.maps.is_empty()) {
                self.cache.warn(
                    crate::Error::new("a mesh has a texture but no texture coordinates")
                        .in_file(&name),
                );
            }
        }
        let is_black =
            |m: &Params| (m.ambient + m.diffuse + m.specular + m.emissive).max_element() == 0.0;
        if !model.materials.is_empty()
            && !known.is_empty()
            && known.values().all(|look| is_black(&look.stages[0]))
        {
            let advice = "its materials are all black; --set material.preset=chalk shows its shape";
            self.cache.warn(crate::Error::new(advice).in_file(&name));
        }
        if known
            .values()
            .any(|look| look.stages[0].diffuse.max_element() > 16.0)
        {
            let advice =
                "diffuse is far above 1: colours run from 0 to 1, or are written \"#rrggbb\"";
            self.cache
                .warn(crate::Error::new(advice).in_file(&self.input));
        }
        let surfaces = model.surfaces(SurfaceOptions {
            normals: geometry.normals,
            crease_angle: geometry.crease_angle as f32,
            subdivide: geometry.subdivide,
            colors: geometry.vertex_colors,
            tangents: known.values().any(|look| look.maps.normal.is_some()),
        });

        let [x, y, z] = object.rotate.map(f64::to_radians);
        let rotation =
            DQuat::from_rotation_z(z) * DQuat::from_rotation_y(y) * DQuat::from_rotation_x(x);
        let world_from_model = DAffine3::from_scale_rotation_translation(
            object.scale.into(),
            rotation,
            object.translate.into(),
        );
        let placed = model
            .instances
            .iter()
            .filter(|at| model.meshes[at.mesh].faces.len() > 0)
            .map(|at| Placed {
                object: number,
                name: name.clone(),
                model: model.clone(),
                mesh: at.mesh,
                surface: surfaces[at.mesh].clone(),
                world_from_mesh: world_from_model
                    * at.model_from_file
                    * model.meshes[at.mesh].file_from_mesh,
                looks: looks[at.mesh].clone(),
            });
        let placed: Vec<Placed> = placed.collect();
        if !placed
            .iter()
            .flat_map(Placed::corners)
            .all(|corner| corner.abs().max_element() < 1e150)
        {
            bail!("object {number} is scaled or moved beyond what numbers can hold");
        }
        Ok(placed)
    }
}
