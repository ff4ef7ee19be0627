//! A number in each lane, and a truth in each lane.

use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16};

use super::LANES;

/// An f32 in each lane.
#[derive(Clone, Copy)]
pub struct Float<S: Simd>(pub f32x16<S>);

/// A bool in each lane.
#[derive(Clone, Copy)]
pub struct Mask<S: Simd>(pub mask32x16<S>);

/// What can stand beside a [`Float`]: another, or one f32 for all lanes.
pub trait ToFloat<S: Simd>: Copy {
    fn to_float(self, simd: S) -> Float<S>;
}

impl<S: Simd> ToFloat<S> for Float<S> {
    #[inline(always)]
    fn to_float(self, _: S) -> Self {
        self
    }
}

impl<S: Simd> ToFloat<S> for f32 {
    #[inline(always)]
    fn to_float(self, simd: S) -> Float<S> {
        Float::splat(simd, self)
    }
}

impl<S: Simd> Float<S> {
    /// The same number in every lane.
    #[inline(always)]
    pub fn splat(simd: S, number: f32) -> Self {
        Self(f32x16::splat(simd, number))
    }

    /// `number` is given the lane.
    #[inline(always)]
    pub fn from_fn(simd: S, number: impl Fn(usize) -> f32) -> Self {
        let mut numbers = [0.0; LANES];
        for (lane, slot) in numbers.iter_mut().enumerate() {
            *slot = number(lane);
        }
        Self(f32x16::load_array(simd, numbers))
    }

    #[inline(always)]
    pub fn simd(self) -> S {
        self.0.simd
    }

    #[inline(always)]
    pub fn to_array(self) -> [f32; LANES] {
        self.0.to_array()
    }

    #[inline(always)]
    pub fn lane(self, lane: usize) -> f32 {
        self.0[lane]
    }

    /// For whole numbers from 0 to 2²⁴.
    #[inline(always)]
    pub fn to_indices(self) -> [i32; LANES] {
        self.0.to_int::<i32x16<S>>().to_array()
    }

    #[inline(always)]
    pub fn gt(self, other: impl ToFloat<S>) -> Mask<S> {
        Mask(self.0.simd_gt(other.to_float(self.simd()).0))
    }

    #[inline(always)]
    pub fn lt(self, other: impl ToFloat<S>) -> Mask<S> {
        Mask(self.0.simd_lt(other.to_float(self.simd()).0))
    }

    /// NaN gives `least`, as in x86's own maximum. The others' differ, so they are not used.
    #[inline(always)]
    pub fn max(self, least: impl ToFloat<S>) -> Self {
        if cfg!(target_arch = "x86_64") {
            return Self(self.0.max(least.to_float(self.simd()).0));
        }
        self.gt(least).select(self, least)
    }

    /// NaN gives `most`.
    #[inline(always)]
    pub fn min(self, most: impl ToFloat<S>) -> Self {
        if cfg!(target_arch = "x86_64") {
            return Self(self.0.min(most.to_float(self.simd()).0));
        }
        self.lt(most).select(self, most)
    }

    /// NaN gives `least`.
    #[inline(always)]
    pub fn clamp(self, least: impl ToFloat<S>, most: impl ToFloat<S>) -> Self {
        self.max(least).min(most)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    pub fn floor(self) -> Self {
        Self(self.0.floor())
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline(always)]
    pub fn squared(self) -> Self {
        self * self
    }
}

impl<S: Simd> Mask<S> {
    /// Bit 0 is the first lane.
    #[inline(always)]
    pub fn from_bits(simd: S, bits: u16) -> Self {
        Self(mask32x16::from_bitmask(simd, bits.into()))
    }

    #[inline(always)]
    pub fn lane(self, lane: usize) -> bool {
        self.0.test(lane)
    }

    #[inline(always)]
    pub fn or(self, everywhere: bool) -> Self {
        Self(self.0 | mask32x16::splat(self.0.token(), everywhere))
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self.0.any_true()
    }

    #[inline(always)]
    pub fn select(self, if_true: impl ToFloat<S>, if_false: impl ToFloat<S>) -> Float<S> {
        let simd = self.0.token();
        Float(
            self.0
                .select(if_true.to_float(simd).0, if_false.to_float(simd).0),
        )
    }
}

macro_rules! arithmetic {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd> $operator for Float<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }

        impl<S: Simd> $operator<f32> for Float<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f32) -> Self {
                self.$method(Self::splat(self.simd(), other))
            }
        }

        impl<S: Simd> $operator<Float<S>> for f32 {
            type Output = Float<S>;

            #[inline(always)]
            fn $method(self, other: Float<S>) -> Float<S> {
                Float::splat(other.simd(), self).$method(other)
            }
        }
    )*};
}
arithmetic!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd> Neg for Float<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<S: Simd> AddAssign for Float<S> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<S: Simd> MulAssign for Float<S> {
    #[inline(always)]
    fn mul_assign(&mut self, other: Self) {
        *self = *self * other;
    }
}
