//! Loads a scene's objects and puts each of their meshes in the world.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Scene;
use crate::error::{Error, Result, bail};
use crate::frame::Placed;
use crate::image::Transfer;
use crate::import::Model;
use crate::keys::{Object, TwoSided};
use crate::material::{FileMaterial, MaterialInstance};
use crate::mesh::normals::Normals;
use crate::mesh::{MAX_TRIANGLES, Mesh, SurfaceOptions, VertexColors};

/// A mesh's materials, one for each of its parts.
type Materials = Vec<Arc<MaterialInstance>>;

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
        let name = model_name(object);
        let model = Model::open(&name, &self.cache)?;
        self.require_within_limit(&model)?;
        let materials = self.materials(&model, object)?;
        self.warn_of_materials(&name, &model, &materials);
        self.warn_of_winding(&name, &model);
        self.warn_of_lights(&name, &model);
        let surfaces = model.surfaces(self.surface_options(&materials));

        let world_from_model = object.world_from_model();
        let mut placed = Vec::new();
        for instance in &model.instances {
            let mesh = &model.meshes[instance.mesh];
            if mesh.faces.len() > 0 {
                placed.push(Placed {
                    object: number,
                    name: name.clone(),
                    model: model.clone(),
                    mesh: instance.mesh,
                    surface: surfaces[instance.mesh].clone(),
                    world_from_mesh: world_from_model
                        * instance.model_from_file
                        * mesh.file_from_mesh,
                    materials: materials[instance.mesh].clone(),
                });
            }
        }
        let mut corners = placed.iter().flat_map(Placed::corners);
        if !corners.all(|corner| corner.is_finite() && corner.abs().max_element() < 1e150) {
            bail!("object {number} is scaled or moved beyond what numbers can hold");
        }
        Ok(placed)
    }

    fn require_within_limit(&self, model: &Model) -> Result<()> {
        let subdivide = self.settings.geometry.subdivide;
        let meshes = model
            .instances
            .iter()
            .map(|instance| &model.meshes[instance.mesh]);
        let triangles: usize = meshes.map(|mesh| mesh.faces.triangle_count()).sum();
        if triangles.saturating_mul(1 << (2 * subdivide)) > MAX_TRIANGLES {
            bail!(
                "{triangles} triangles with subdivide = {subdivide} are more than the limit of {MAX_TRIANGLES}"
            );
        }
        Ok(())
    }

    /// For each of the model's meshes, the file's materials with the scene's laid over them.
    fn materials(&self, model: &Model, object: &Object) -> Result<Vec<Materials>> {
        let plain = FileMaterial::default();
        let over = [&object.material, &self.settings.material];
        let time = self.settings.render.time;
        let uses_colors = self.settings.geometry.vertex_colors != VertexColors::Off;
        // Parts that have the same material share one instance.
        let mut made: FxHashMap<_, Arc<MaterialInstance>> = FxHashMap::default();
        let mut all = Vec::new();
        for mesh in &model.meshes {
            let has_colors = uses_colors && mesh.colors.is_some();
            let mut materials = Materials::new();
            for part in &mesh.parts {
                let key = (part.material, has_colors);
                let file = part
                    .material
                    .map_or(&plain, |number| &model.materials[number]);
                let material = match made.get(&key) {
                    Some(known) => known.clone(),
                    None => Arc::new(MaterialInstance::new(
                        file,
                        &over,
                        has_colors,
                        time,
                        &self.cache,
                    )?),
                };
                made.insert(key, material.clone());
                materials.push(material);
            }
            all.push(materials);
        }
        Ok(all)
    }

    fn surface_options(&self, materials: &[Materials]) -> SurfaceOptions {
        let geometry = &self.settings.geometry;
        // With no transfer nothing is encoded, so nothing is decoded unless it is asked for.
        let colors = match geometry.vertex_colors {
            VertexColors::Auto if self.settings.render.transfer == Transfer::None => {
                VertexColors::Linear
            }
            chosen => chosen,
        };
        SurfaceOptions {
            normals: geometry.normals,
            crease_angle: geometry.crease_angle as f32,
            subdivide: geometry.subdivide,
            colors,
            tangents: materials
                .iter()
                .flatten()
                .any(|material| material.maps.normal.is_some()),
        }
    }

    /// Of materials that will not show as their author meant.
    fn warn_of_materials(&self, name: &str, model: &Model, materials: &[Materials]) {
        for (mesh, materials) in model.meshes.iter().zip(materials) {
            if mesh.uvs.is_none() && materials.iter().any(|material| !material.maps.is_empty()) {
                self.cache.warn(
                    Error::new("a mesh has a texture but no texture coordinates").in_file(name),
                );
            }
        }
        let is_invisible = |material: &Arc<MaterialInstance>| material.settings.opacity == 0.0;
        if let Some(warning) = &model.why_invisible
            && materials.iter().flatten().all(is_invisible)
        {
            self.cache.warn(warning.clone().in_file(name));
        }
        let numbers: Vec<_> = materials
            .iter()
            .flatten()
            .map(|material| &material.keyframes[0])
            .collect();
        let are_all_black = numbers
            .iter()
            .all(|m| (m.ambient + m.diffuse + m.specular + m.emissive).max_element() == 0.0);
        if are_all_black && !numbers.is_empty() && !model.materials.is_empty() {
            let advice = "its materials are all black; --set material.preset=chalk shows its shape";
            self.cache.warn(Error::new(advice).in_file(name));
        }
        if numbers.iter().any(|m| m.diffuse.max_element() > 16.0) {
            let advice =
                "diffuse is far above 1: colours run from 0 to 1, or are written \"#rrggbb\"";
            self.cache.warn(Error::new(advice).in_file(&self.input));
        }
    }

    /// Of the file's own lights, if the scene does not say whether it wants them.
    fn warn_of_lights(&self, name: &str, model: &Model) {
        let count = model.staging.lights.len();
        if count > 0 && !self.states("lighting.file_lights") {
            let lights = if count == 1 { "light" } else { "lights" };
            let warning = format!(
                "the file has {count} {lights} (`KHR_lights_punctual`), used only with \
                 --set lighting.file_lights=true"
            );
            self.cache.warn(Error::new(warning).in_file(name));
        }
    }

    /// Of faces that come out dark because the file's normals and its winding disagree.
    fn warn_of_winding(&self, name: &str, model: &Model) {
        let uses_file_normals = self.settings.geometry.normals == Normals::Auto;
        if !uses_file_normals || self.settings.convention.two_sided != TwoSided::Winding {
            return;
        }
        let count: usize = model.meshes.iter().map(Mesh::faces_against_normals).sum();
        if count > 0 {
            let faces = if count == 1 { "face" } else { "faces" };
            let warning = format!(
                "the normals of {count} {faces} oppose the winding, so they are lit from behind and \
                 look dark; --set convention.two_sided=off lights the normals as they are"
            );
            self.cache.warn(Error::new(warning).in_file(name));
        }
    }
}

/// The file, or the built-in with its resolution.
fn model_name(object: &Object) -> String {
    match (object.mesh.strip_prefix("builtin:"), object.resolution) {
        (Some(shape), Some(resolution)) => {
            let (shape, _) = shape.split_once(':').unwrap_or((shape, ""));
            format!("builtin:{shape}:{resolution}")
        }
        _ => object.mesh.clone(),
    }
}
