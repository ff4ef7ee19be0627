//! An ambient map or an occlusion map under flat and Gouraud shading. Each vertex is lit twice,
//! with and without the light that the map dims, and each pixel lies between the two.

use std::marker::PhantomData;

use super::side::Side;
use super::stages::{Interpolated, Shading};
use super::vertex_lighting::LitColor;
use crate::lanes::{LANES, Rgba, Simd};
use crate::scanline::scan::linear;

/// The shading `T`, twice.
pub struct Dimmed<T>(PhantomData<T>);

#[derive(Debug, Clone, Copy)]
pub struct DimmedColor {
    /// Where the map is white.
    pub whole: LitColor,
    /// Where it is black.
    direct: LitColor,
}
linear!(DimmedColor { whole, direct });

impl<T: Shading<Varyings = LitColor>> Shading for Dimmed<T> {
    type Varyings = DimmedColor;

    const IS_PER_FACE: bool = T::IS_PER_FACE;

    #[inline(always)]
    fn vertex_stage<S: Simd>(side: &Side<'_, S>, vertices: &[u32; LANES]) -> [DimmedColor; LANES] {
        let whole = T::vertex_stage(side, vertices);
        let direct = T::vertex_stage(
            &Side {
                is_direct_only: true,
                ..*side
            },
            vertices,
        );
        std::array::from_fn(|lane| DimmedColor {
            whole: whole[lane],
            direct: direct[lane],
        })
    }

    #[inline(always)]
    fn fragment_stage<S: Simd>(
        side: &Side<'_, S>,
        colors: Interpolated<'_, S, DimmedColor>,
    ) -> Rgba<S> {
        let Interpolated {
            weighted,
            inverse_weights,
        } = colors;
        let whole = T::fragment_stage(
            side,
            Interpolated {
                weighted: &weighted.map(|color| color.whole),
                inverse_weights,
            },
        );
        let direct = T::fragment_stage(
            side,
            Interpolated {
                weighted: &weighted.map(|color| color.direct),
                inverse_weights,
            },
        );
        let lost = (whole.rgb - direct.rgb) * (1.0 - side.ambient_texel());
        Rgba::new(whole.rgb - lost, whole.alpha)
    }
}
