//! Values that can be interpolated.

use glam::{Mat2, Vec2, Vec3, Vec3A, Vec4};

pub trait Linear: Copy {
    const ZERO: Self;

    /// `self + other × times`
    fn plus(&self, other: &Self, times: f64) -> Self;

    fn times(&self, factor: f64) -> Self;

    /// The increment that leads from `self` to `other` in `steps` steps.
    #[inline(always)]
    fn step_to(&self, other: &Self, steps: f64) -> Self {
        other.plus(self, -1.0).times(1.0 / steps)
    }
}

macro_rules! linear_number {
    ($($type:ty, $scalar:ty, $zero:expr;)*) => {$(
        impl Linear for $type {
            const ZERO: Self = $zero;

            #[inline(always)]
            fn plus(&self, other: &Self, times: f64) -> Self {
                *self + *other * times as $scalar
            }

            #[inline(always)]
            fn times(&self, factor: f64) -> Self {
                *self * factor as $scalar
            }
        }
    )*};
}

linear_number! {
    f64, f64, 0.0;
    f32, f32, 0.0;
    Vec2, f32, Vec2::ZERO;
    Vec3, f32, Vec3::ZERO;
    Vec3A, f32, Vec3A::ZERO;
    Vec4, f32, Vec4::ZERO;
    Mat2, f32, Mat2::ZERO;
}

/// Makes a struct [`Linear`], field by field.
macro_rules! linear {
    ($name:ident $(<$inner:ident>)? { $($field:ident),* }) => {
        impl$(<$inner: $crate::scanline::scan::Linear>)? $crate::scanline::scan::Linear for $name$(<$inner>)? {
            const ZERO: Self = Self { $($field: $crate::scanline::scan::Linear::ZERO),* };

            #[inline(always)]
            fn plus(&self, other: &Self, times: f64) -> Self {
                Self { $($field: $crate::scanline::scan::Linear::plus(&self.$field, &other.$field, times)),* }
            }

            #[inline(always)]
            fn times(&self, factor: f64) -> Self {
                Self { $($field: $crate::scanline::scan::Linear::times(&self.$field, factor)),* }
            }
        }
    };
}
pub(crate) use linear;
