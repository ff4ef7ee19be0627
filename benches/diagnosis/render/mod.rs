//! A plain rasteriser in 64-bit floats, written from the description of the keys alone.
//!
//! It shares no code with shadelab, so the two cannot agree by sharing a fault. It takes one sample
//! a pixel, has no mipmaps, and draws triangles that lie wholly in front of the eye.

mod assets;
mod camera;
mod colour;
mod flaw;
mod lighting;
mod raster;
mod scene;
mod shading;

use glam::{DMat4, DVec3};
use image::{RgbImage, imageops};
use serde_json::Value;

use crate::Result;
use crate::random::Random;
pub use assets::Assets;
use assets::Vertex;
use colour::Texture;
pub use flaw::Flaw;
use raster::Rasteriser;
use scene::{Filter, Object, Rounding, Scene, Shading, VertexNormals};
use shading::{Shader, Surface, Triangle};

/// Draws the keys of a scene file.
pub fn draw(keys: &Value, assets: &Assets, flaw: Option<Flaw>) -> Result<RgbImage> {
    let mut keys = keys.clone();
    scene::spell_out_preset(&mut keys);
    let scene: Scene = serde_json::from_value(keys)?;
    if scene.render.samples != 1 {
        return Err("only `samples = 1` is drawn".into());
    }
    let mut surfaces = Vec::new();
    for object in &scene.objects {
        surfaces.push(surface(&scene, object, assets)?);
    }

    let projector = camera::Projector::new(&scene, flaw);
    let mut rasteriser = Rasteriser::new(&scene, flaw);
    let mut triangles = Vec::new();
    for (number, surface) in surfaces.iter().enumerate() {
        for corners in in_world(&scene, number, assets, flaw)? {
            let projected = corners.map(|corner| projector.project(corner.position));
            if projected.iter().any(|corner| corner.depth <= 0.0) {
                return Err("a vertex lies behind the eye".into());
            }
            rasteriser.draw(triangles.len(), &projected);
            triangles.push(Triangle {
                corners,
                surface,
                seen_from_behind: raster::seen_from_behind(&scene, &projected),
                lit_corners: Default::default(),
            });
        }
    }

    let shader = Shader::new(&scene, flaw);
    let background = levels(&scene, scene.render.background.get());
    let [width, height] = scene.render.size;
    let mut picture = RgbImage::new(width, height);
    let mut noise = Random::new(0);
    for (pixel, fragment) in picture.pixels_mut().zip(rasteriser.fragments) {
        let Some(fragment) = fragment else {
            pixel.0 = background;
            continue;
        };
        let mut colour = shader.shade(&triangles[fragment.triangle], fragment.weights);
        if flaw == Some(Flaw::FloatNoise) {
            colour *= noise.between(0.997, 1.003);
        }
        pixel.0 = levels(&scene, colour);
    }
    reorder(&mut picture, &scene, flaw);
    Ok(picture)
}

fn surface(scene: &Scene, object: &Object, assets: &Assets) -> Result<Surface> {
    let read = |path: &Option<String>| -> Result<Option<Texture>> {
        let Some(path) = path else { return Ok(None) };
        if scene.convention.filter == Filter::Trilinear {
            return Err("`filter = \"trilinear\"` is not drawn".into());
        }
        Ok(Some(Texture::new(
            assets.texture(path)?,
            scene.render.transfer,
        )))
    };
    let material = scene.material_of(object)?;
    if material.specular_map.is_some() && scene.render.shading != Shading::Phong {
        return Err("a specular map is drawn under Phong shading only".into());
    }
    Ok(Surface {
        texture: read(&material.texture)?,
        specular_map: read(&material.specular_map)?,
        material,
    })
}

/// The triangles of the object with this number, in world space.
fn in_world(
    scene: &Scene,
    number: usize,
    assets: &Assets,
    flaw: Option<Flaw>,
) -> Result<Vec<[Vertex; 3]>> {
    let object = &scene.objects[number];
    let is_last = number + 1 == scene.objects.len();
    let mut world_from_model = object.world_from_model();
    let mut stride = 1;
    match flaw {
        Some(Flaw::ObjectMissing) if is_last && number > 0 => return Ok(Vec::new()),
        Some(Flaw::ObjectMisplaced) if is_last => {
            world_from_model =
                DMat4::from_translation(DVec3::new(0.15, -0.1, 0.1)) * world_from_model;
        }
        Some(Flaw::EveryOtherTriangle) => stride = 2,
        _ => {}
    }
    let for_normals = normal_matrix(scene, world_from_model);
    let place = |vertex: Vertex| {
        let mut normal = for_normals.transform_vector3(vertex.normal);
        if flaw == Some(Flaw::NormalsTranslated) {
            normal += world_from_model.transform_point3(DVec3::ZERO);
        }
        if scene.convention.vertex_normals == VertexNormals::Unit {
            normal = normal.normalize_or_zero();
        }
        Vertex {
            position: world_from_model.transform_point3(vertex.position),
            normal,
            uv: vertex.uv,
        }
    };
    let triangles = assets.mesh(&object.mesh)?.iter().step_by(stride);
    Ok(triangles.map(|corners| corners.map(place)).collect())
}

/// What takes the mesh's normals to world space.
fn normal_matrix(scene: &Scene, world_from_model: DMat4) -> DMat4 {
    if scene.makes("normal_in_view_space") {
        camera::world_from_view(&scene.camera)
    } else if scene.makes("normal_not_transformed") {
        DMat4::IDENTITY
    } else if scene.makes("normal_by_model_matrix") {
        world_from_model
    } else {
        DMat4::from_mat3(
            glam::DMat3::from_mat4(world_from_model)
                .inverse()
                .transpose(),
        )
    }
}

/// From a linear colour to 8 bits.
fn levels(scene: &Scene, colour: DVec3) -> [u8; 3] {
    colour.to_array().map(|linear| {
        let mut displayed = scene.render.transfer.encode(linear.max(0.0));
        if scene.makes("gamma_twice") {
            displayed = scene.render.transfer.encode(displayed);
        }
        let level = match scene.convention.rounding {
            Rounding::Nearest => (255.0 * displayed).round(),
            // The small addition keeps an exact level, such as white's, from falling by one.
            Rounding::Down => (255.0 * displayed + 1e-9).floor(),
        };
        match scene.makes("overflow_wraps") {
            true => (level % 256.0) as u8,
            false => level.min(255.0) as u8,
        }
    })
}

/// The mistakes that are made in writing the file.
fn reorder(picture: &mut RgbImage, scene: &Scene, flaw: Option<Flaw>) {
    if scene.makes("upside_down") {
        imageops::flip_vertical_in_place(picture);
    }
    if scene.makes("mirrored") {
        imageops::flip_horizontal_in_place(picture);
    }
    if scene.makes("red_blue_swapped") {
        picture.pixels_mut().for_each(|pixel| pixel.0.swap(0, 2));
    }
    if flaw == Some(Flaw::GreenBlueSwapped) {
        picture.pixels_mut().for_each(|pixel| pixel.0.swap(1, 2));
    }
}
