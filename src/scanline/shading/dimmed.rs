//! An ambient map or an occlusion map under flat and Gouraud shading. Each vertex is lit twice,
//! with and without the light that the map dims, and each pixel lies between the two.

use glam::Vec4;

use super::Shading;
use super::side::Side;
use super::vertex_lighting::LitColor;
use crate::image::texture::Footprint;
use crate::scanline::scan::linear;

/// One shading, twice.
pub struct Dimmed<S> {
    whole: S,
    direct: S,
}

#[derive(Debug, Clone, Copy)]
pub struct DimmedColor {
    /// Where the map is white.
    pub whole: LitColor,
    /// Where it is black.
    direct: LitColor,
}
linear!(DimmedColor { whole, direct });

impl<S> Dimmed<S> {
    pub fn new(side: &Side<'_>, shading: impl Fn(&Side<'_>) -> S) -> Self {
        Self {
            whole: shading(side),
            direct: shading(&direct_only(side)),
        }
    }
}

fn direct_only<'a>(side: &Side<'a>) -> Side<'a> {
    Side {
        is_direct_only: true,
        ..*side
    }
}

impl<S: Shading<Varyings = LitColor>> Shading for Dimmed<S> {
    type Varyings = DimmedColor;

    fn vertex_stage(&self, side: &Side<'_>, vertex: u32) -> DimmedColor {
        DimmedColor {
            whole: self.whole.vertex_stage(side, vertex),
            direct: self.direct.vertex_stage(&direct_only(side), vertex),
        }
    }

    fn fragment_stage(&self, side: &Side<'_>, color: &DimmedColor, at: &Footprint) -> Vec4 {
        let whole = self.whole.fragment_stage(side, &color.whole, at);
        let direct = self.direct.fragment_stage(side, &color.direct, at);
        let lost = (1.0 - side.ambient_texel(at)).extend(0.0);
        whole - (whole - direct) * lost
    }
}
