//! Joins the WGSL files into a program, and names the switches that specialise it.

use crate::frame::Frame;
use crate::frame::{Draw, Pass};
use crate::keys::{Backfaces, Interpolation, Shading};
use crate::material::custom::Shader;
use crate::material::{Mask, Reflectance};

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
        include_str!("../../shaders/light_probe.wgsl"),
        include_str!("../../shaders/lighting.wgsl"),
        include_str!("../../shaders/surface.wgsl"),
        if matches!(program, Program::Textured(_)) {
            include_str!("../../shaders/textures.wgsl")
        } else {
            ""
        },
        stages,
    ]
    .join("\n")
}

/// The values of the `override` declarations in `frame.wgsl`.
pub fn switches(frame: &Frame, draw: &Draw) -> Vec<(&'static str, u32)> {
    let (maps, mask) = (
        &draw.material.maps,
        if draw.material.keyframes.len() > 1 {
            draw.material.settings.mask
        } else {
            Mask::None
        },
    );
    let flags = [
        (
            "HAS_POINT_LIGHTS",
            frame.lights.iter().any(|light| light.place.w != 0.0),
        ),
        ("ORTHOGRAPHIC", frame.camera.orthographic),
        (
            "SCREEN_INTERPOLATION",
            frame.render.interpolation == Interpolation::Screen,
        ),
        ("MARK_BACKFACES", frame.render.backfaces == Backfaces::Mark),
        ("NORMAL_COLORS", frame.overlay.normal_colors),
        ("HAS_PROBE", frame.environment.is_some()),
        ("MASK_UP", mask == Mask::Up),
        ("MASK_PATCHES", mask == Mask::Patches),
        ("HAS_COLOR_MAP", maps.color.is_some()),
        ("HAS_NORMAL_MAP", maps.normal.is_some()),
        ("HAS_METAL_ROUGH_MAP", maps.metal_rough.is_some()),
        ("HAS_EMISSIVE_MAP", maps.emissive.is_some()),
        ("HAS_VERTEX_COLORS", !draw.surface.colors.is_empty()),
        ("CUTOUT", draw.pass == Pass::Cutout),
        ("BLEND", draw.pass == Pass::Blend),
    ];
    flags
        .into_iter()
        .map(|(name, on)| (name, on.into()))
        .chain([("LIGHT_COUNT", frame.lights.len() as u32)])
        .collect()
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
