//! `[render]`

use crate::image::Transfer;
use crate::settings::{Kind, choice, settings};

choice! {
    /// Where lighting is evaluated.
    enum Shading { Flat = "flat", Gouraud = "gouraud", Phong = "phong", FlatVertex = "flat-vertex" }
    /// In which space varyings are linear.
    enum Interpolation { Perspective = "perspective", Screen = "screen" }
    /// What becomes of a face that is seen from behind.
    enum Backfaces { Lit = "lit", Cull = "cull", Mark = "mark" }
    /// A term of the lighting equation.
    enum Term { Emissive = "emissive", Ambient = "ambient", Diffuse = "diffuse", Specular = "specular" }
    /// What turns a frame into pixels.
    enum Engine { Auto = "auto", Gpu = "gpu", Scanline = "scanline" }
    /// Whether a polygon is split before it is filled.
    enum Polygons { Triangles = "triangles", Whole = "whole" }
}

settings! {
    /// How the picture is made.
    struct Render {
        /// Where lighting is evaluated.
        shading: Shading = Shading::Phong,
        /// Width and height in pixels.
        size: [u32; 2] = [1280, 720] => Kind::Size,
        /// 1 turns anti-aliasing off; any more gives 4 samples a pixel.
        samples: u32 = 4 => Kind::Whole(1..=16),
        /// `srgb` and `gamma-2.2` decode colour textures and encode the result; `none` does neither, as classic OpenGL.
        transfer: Transfer = Transfer::Srgb,
        /// A fourth number is alpha.
        background: Vec<f64> = vec![0.0; 3] => Kind::Color { alpha: true },
        /// `screen` makes every interpolated value linear on the screen.
        interpolation: Interpolation = Interpolation::Perspective,
        /// A face seen from behind is lit with −n, left out, or marked in magenta.
        backfaces: Backfaces = Backfaces::Lit,
        /// Which of `emissive`, `ambient`, `diffuse` and `specular` are added up.
        terms: Vec<Term> = Term::ALL.to_vec(),
        /// Stops by which the lit colour is brightened.
        exposure: f64 = 0.0 => Kind::Number { allowed: -30.0..=30.0, usual: -4.0..=4.0 },
        /// For materials with keyframes.
        time: f64 = 0.0 => Kind::any_number(0.0, 1.0),
        /// `auto` takes a hardware GPU if there is one, and otherwise the scanline engine.
        engine: Engine = Engine::Auto,
        /// `whole` fills each polygon without splitting it, which only the scanline engine can.
        polygons: Polygons = Polygons::Triangles,
    }
}

impl Shading {
    pub fn is_flat(self) -> bool {
        matches!(self, Self::Flat | Self::FlatVertex)
    }
}

impl Render {
    pub fn premultiplied_background(&self) -> glam::Vec4 {
        let channel = |i: usize| {
            self.background
                .get(i)
                .map_or(1.0, |&value| value.min(1.0) as f32)
        };
        glam::Vec4::new(channel(0), channel(1), channel(2), 1.0) * channel(3)
    }
}
