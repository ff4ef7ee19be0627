//! Joins the WGSL files into a program, and names the switches that specialise it.

use super::textures::Encoding;
use crate::frame::Frame;
use crate::frame::{Draw, Pass};
use crate::image::texture::Map;
use crate::keys::{Backfaces, Highlight, Interpolation, Shading, TwoSided, VertexNormals};
use crate::material::custom::Shader;
use crate::material::{Mask, MaterialInstance, Reflectance};

/// A vertex stage and a fragment stage.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Program {
    /// Every varying costs time, so a surface that needs none of the extra ones goes without.
    Plain(Shading),
    Textured(Shading),
    Backdrop,
    Evaluate,
}

impl Program {
    pub fn of(frame: &Frame, draw: &Draw) -> Self {
        // The two flat shadings differ only in their vertex buffers.
        let shading = if frame.render.shading.is_flat() {
            Shading::Flat
        } else {
            frame.render.shading
        };
        let is_plain = draw.material.maps.is_empty()
            && draw.surface.colors.is_empty()
            && draw.pass == Pass::Opaque
            && !frame.clamps_at_vertices()
            && frame.render.interpolation == Interpolation::Perspective;
        if is_plain {
            Self::Plain(shading)
        } else {
            Self::Textured(shading)
        }
    }
}

pub fn source(program: Program, reflectance: Reflectance, custom: Option<&Shader>) -> String {
    let stages = match program {
        Program::Plain(Shading::Flat | Shading::FlatVertex) => {
            include_str!("../../shaders/shading/flat.wgsl")
        }
        Program::Plain(Shading::Gouraud) => include_str!("../../shaders/shading/gouraud.wgsl"),
        Program::Plain(Shading::Phong) => include_str!("../../shaders/shading/phong.wgsl"),
        Program::Textured(Shading::Flat | Shading::FlatVertex) => {
            include_str!("../../shaders/shading/textured/flat.wgsl")
        }
        Program::Textured(Shading::Gouraud) => {
            include_str!("../../shaders/shading/textured/gouraud.wgsl")
        }
        Program::Textured(Shading::Phong) => {
            include_str!("../../shaders/shading/textured/phong.wgsl")
        }
        Program::Backdrop => include_str!("../../shaders/backdrop.wgsl"),
        Program::Evaluate => include_str!("../../shaders/evaluate.wgsl"),
    };
    [
        include_str!("../../shaders/material.wgsl"),
        include_str!("../../shaders/frame.wgsl"),
        include_str!("../../shaders/reflectance/terms.wgsl"),
        reflectance.model().wgsl,
        custom.map_or("", |shader| &shader.wgsl),
        include_str!("../../shaders/ageing.wgsl"),
        include_str!("../../shaders/environment.wgsl"),
        include_str!("../../shaders/lighting.wgsl"),
        include_str!("../../shaders/surface.wgsl"),
        if matches!(program, Program::Textured(_)) {
            concat!(
                include_str!("../../shaders/maps.wgsl"),
                include_str!("../../shaders/vertex_lighting.wgsl")
            )
        } else {
            ""
        },
        stages,
    ]
    .join("\n")
}

/// An `override` of `frame.wgsl`, and its value.
pub type Switch = (&'static str, u32);

pub fn switches(frame: &Frame, draw: &Draw) -> Vec<Switch> {
    let mut switches = vec![
        ("LIGHT_COUNT", frame.lights.len() as u32),
        output_switch(frame),
    ];
    for (name, is_on) in frame_flags(frame)
        .into_iter()
        .chain(draw_flags(frame, draw))
    {
        switches.push((name, is_on.into()));
    }
    switches
}

/// The only switch that the backdrop has.
pub fn output_switch(frame: &Frame) -> Switch {
    ("CLAMP_OUTPUT", frame.output.clamps.into())
}

fn frame_flags(frame: &Frame) -> Vec<(&'static str, bool)> {
    let Frame {
        convention,
        lights,
        render,
        textured,
        ..
    } = frame;
    vec![
        (
            "HAS_POINT_LIGHTS",
            lights.iter().any(|light| light.is_point),
        ),
        (
            "HAS_SPOTLIGHTS",
            lights.iter().any(|light| light.spot.is_some()),
        ),
        (
            "HAS_RANGES",
            lights.iter().any(|light| light.inverse_range > 0.0),
        ),
        (
            "HAS_SQUARED_FADES",
            lights
                .iter()
                .any(|light| light.spot.is_some_and(|spot| spot.squares_fade)),
        ),
        (
            "HAS_LIGHT_AMBIENT",
            lights.iter().any(|light| light.ambient.max_element() > 0.0),
        ),
        ("HAS_ENVIRONMENT", frame.environment.is_some()),
        ("DISTANT_VIEWER", frame.eye.is_none()),
        (
            "EYE_OFF_ORIGIN",
            frame.eye.is_some_and(|eye| eye != glam::Vec3::ZERO),
        ),
        ("TURN_BY_WINDING", convention.two_sided == TwoSided::Winding),
        ("TURN_TOWARD_EYE", convention.two_sided == TwoSided::Eye),
        (
            "SCALED_NORMALS",
            convention.vertex_normals == VertexNormals::Scaled,
        ),
        (
            "SCREEN_INTERPOLATION",
            render.interpolation == Interpolation::Screen,
        ),
        ("CLAMP_AT_VERTEX", frame.clamps_at_vertices()),
        ("MARK_BACKFACES", render.backfaces == Backfaces::Mark),
        ("NORMAL_COLORS", frame.overlay.normal_colors),
        ("TEXTURED_DIFFUSE", textured.diffuse),
        ("TEXTURED_SPECULAR", textured.specular),
    ]
}

fn draw_flags(frame: &Frame, draw: &Draw) -> Vec<(&'static str, bool)> {
    let MaterialInstance {
        settings,
        maps,
        keyframes,
        ..
    } = &*draw.material;
    let mask = if keyframes.len() > 1 {
        settings.mask
    } else {
        Mask::None
    };
    let highlight_anywhere = frame.convention.highlight == Highlight::Anywhere
        && settings.reflectance.has_cosine_power();
    let premultiplies = |map: &Option<Map>| map.as_ref().is_some_and(|map| map.premultiplies);
    vec![
        ("HIGHLIGHT_ANYWHERE", highlight_anywhere),
        ("MASK_UP", mask == Mask::Up),
        ("MASK_PATCHES", mask == Mask::Patches),
        ("HAS_COLOR_MAP", maps.color.is_some()),
        ("HAS_NORMAL_MAP", maps.normal.is_some()),
        ("HAS_METAL_ROUGH_MAP", maps.metal_rough.is_some()),
        ("HAS_EMISSIVE_MAP", maps.emissive.is_some()),
        ("HAS_SPECULAR_MAP", maps.specular.is_some()),
        ("HAS_AMBIENT_MAP", maps.ambient.is_some()),
        ("HAS_OCCLUSION_MAP", maps.occlusion.is_some()),
        ("HAS_OPACITY_MAP", maps.opacity.is_some()),
        ("HAS_ROUGHNESS_MAP", maps.roughness.is_some()),
        ("HAS_METALLIC_MAP", maps.metallic.is_some()),
        ("HAS_SHININESS_MAP", maps.shininess.is_some()),
        ("PREMULTIPLIED_COLOR_MAP", premultiplies(&maps.color)),
        ("PREMULTIPLIED_EMISSIVE_MAP", premultiplies(&maps.emissive)),
        (
            "SIGNED_NORMAL_MAP",
            Encoding::of_normals(&maps.normal).is_signed,
        ),
        ("HAS_SECOND_UVS", !draw.surface.second_uvs.is_empty()),
        ("UNLIT", settings.unlit),
        (
            "TEXTURED_EMISSIVE",
            frame.textured.emissive || settings.unlit,
        ),
        (
            "TEXTURED_AMBIENT",
            frame.textured.ambient && maps.ambient.is_none(),
        ),
        ("HAS_VERTEX_COLORS", !draw.surface.colors.is_empty()),
        ("CUTOUT", draw.pass == Pass::Cutout),
        ("BLEND", draw.pass == Pass::Blend),
    ]
}

#[cfg(test)]
mod tests {
    use naga::valid::{Capabilities, ValidationFlags, Validator};

    use super::*;

    #[test]
    fn naga_validates_every_combination() {
        let custom = Shader::parse(include_str!("../../assets/shaders/ward.wgsl")).unwrap();
        let surfaces = Shading::ALL
            .iter()
            .flat_map(|&shading| [Program::Plain(shading), Program::Textured(shading)]);
        for program in surfaces.chain([Program::Backdrop, Program::Evaluate]) {
            for &reflectance in Reflectance::ALL {
                let source = source(
                    program,
                    reflectance,
                    (reflectance == Reflectance::Custom).then_some(&custom),
                );
                let module = naga::front::wgsl::parse_str(&source)
                    .unwrap_or_else(|e| panic!("{}", e.emit_to_string(&source)));
                let validated =
                    Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module);
                validated.unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
            }
        }
    }
}
