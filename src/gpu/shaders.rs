//! Joins the WGSL files into a program, and names the switches that specialise it.

use crate::material::custom::Shader;
use crate::material::{Mask, Reflectance};
use crate::scene::Frame;
use crate::scene::frame::{Draw, Pass};
use crate::scene::keys::{Backfaces, Interpolation, Shading};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Program {
    Flat,
    Gouraud,
    Phong,
    Backdrop,
    Evaluate,
}

impl From<Shading> for Program {
    fn from(shading: Shading) -> Self {
        match shading {
            Shading::Flat | Shading::FlatVertex => Self::Flat,
            Shading::Gouraud => Self::Gouraud,
            Shading::Phong => Self::Phong,
        }
    }
}

pub fn source(program: Program, reflectance: Reflectance, custom: Option<&Shader>) -> String {
    let stages = match program {
        Program::Flat => include_str!("../../shaders/shading/flat.wgsl"),
        Program::Gouraud => include_str!("../../shaders/shading/gouraud.wgsl"),
        Program::Phong => include_str!("../../shaders/shading/phong.wgsl"),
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
        include_str!("../../shaders/probe.wgsl"),
        include_str!("../../shaders/lighting.wgsl"),
        include_str!("../../shaders/surface.wgsl"),
        stages,
    ]
    .join("\n")
}

/// The values of the `override` declarations in `frame.wgsl`.
pub fn switches(frame: &Frame, draw: &Draw) -> Vec<(&'static str, u32)> {
    let (maps, mask) =
        (&draw.look.maps, if draw.look.stages.len() > 1 { draw.look.material.mask } else { Mask::None });
    let flags = [
        ("ORTHOGRAPHIC", frame.camera.orthographic),
        ("SCREEN_INTERPOLATION", frame.render.interpolation == Interpolation::Screen),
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
        for program in [Program::Flat, Program::Gouraud, Program::Phong, Program::Backdrop, Program::Evaluate]
        {
            for &reflectance in Reflectance::ALL {
                let source =
                    source(program, reflectance, (reflectance == Reflectance::Custom).then_some(&custom));
                let module = naga::front::wgsl::parse_str(&source)
                    .unwrap_or_else(|e| panic!("{}", e.emit_to_string(&source)));
                let validated =
                    Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module);
                validated.unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
            }
        }
    }
}
