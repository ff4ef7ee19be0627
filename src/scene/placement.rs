//! Loads a scene's objects and puts each of their meshes in the world.

use std::sync::Arc;

use glam::{DAffine3, DQuat};

use super::Scene;
use crate::error::{Result, bail};
use crate::frame::Placed;
use crate::import::Model;
use crate::keys::Object;
use crate::material::{FileMaterial, Material, MaterialInstance};
use crate::mesh::{MAX_TRIANGLES, SurfaceOptions};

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
        let mut materials: Vec<Vec<Arc<MaterialInstance>>> = vec![Vec::new(); model.meshes.len()];
        for (mesh, materials) in model.meshes.iter().zip(&mut materials) {
            let has_colors =
                mesh.colors.is_some() && geometry.vertex_colors != crate::mesh::VertexColors::Off;
            for key in mesh.parts.iter().map(|part| (part.material, has_colors)) {
                if let std::collections::hash_map::Entry::Vacant(entry) = known.entry(key) {
                    let file = key.0.map_or(&plain, |material| &model.materials[material]);
                    entry.insert(Arc::new(MaterialInstance::new(
                        file,
                        &over,
                        has_colors,
                        self.settings.render.time,
                        &self.cache,
                    )?));
                }
                materials.push(known[&key].clone());
            }
            if mesh.uvs.is_none() && materials.iter().any(|material| !material.maps.is_empty()) {
                self.cache.warn(
                    crate::Error::new("a mesh has a texture but no texture coordinates")
                        .in_file(&name),
                );
            }
        }
        let is_black =
            |m: &Material| (m.ambient + m.diffuse + m.specular + m.emissive).max_element() == 0.0;
        if !model.materials.is_empty()
            && !known.is_empty()
            && known
                .values()
                .all(|material| is_black(&material.keyframes[0]))
        {
            let advice = "its materials are all black; --set material.preset=chalk shows its shape";
            self.cache.warn(crate::Error::new(advice).in_file(&name));
        }
        if known
            .values()
            .any(|material| material.keyframes[0].diffuse.max_element() > 16.0)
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
            tangents: known
                .values()
                .any(|material| material.maps.normal.is_some()),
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
                materials: materials[at.mesh].clone(),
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
