//! A vector, or a colour, in each lane.

use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub};

use glam::{Mat3, Vec3, Vec4};

use super::float::{Float, Mask};
use super::{LANES, Simd};

/// A `Vec3` in each lane. As a colour it is red, green and blue.
#[derive(Clone, Copy)]
pub struct Vector<S: Simd> {
    pub x: Float<S>,
    pub y: Float<S>,
    pub z: Float<S>,
}

/// A colour and its alpha in each lane.
#[derive(Clone, Copy)]
pub struct Rgba<S: Simd> {
    pub rgb: Vector<S>,
    pub alpha: Float<S>,
}

impl<S: Simd> Vector<S> {
    #[inline(always)]
    pub fn new(x: Float<S>, y: Float<S>, z: Float<S>) -> Self {
        Self { x, y, z }
    }

    /// The same vector in every lane.
    #[inline(always)]
    pub fn splat(simd: S, vector: impl Into<Vec3>) -> Self {
        let Vec3 { x, y, z } = vector.into();
        Self::new(
            Float::splat(simd, x),
            Float::splat(simd, y),
            Float::splat(simd, z),
        )
    }

    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self::splat(simd, Vec3::ZERO)
    }

    /// `vector` is given the lane.
    #[inline(always)]
    pub fn from_fn(simd: S, vector: impl Fn(usize) -> Vec3) -> Self {
        Self {
            x: Float::from_fn(simd, |lane| vector(lane).x),
            y: Float::from_fn(simd, |lane| vector(lane).y),
            z: Float::from_fn(simd, |lane| vector(lane).z),
        }
    }

    #[inline(always)]
    pub fn simd(self) -> S {
        self.x.simd()
    }

    #[inline(always)]
    pub fn lane(self, lane: usize) -> Vec3 {
        Vec3::new(self.x.lane(lane), self.y.lane(lane), self.z.lane(lane))
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Float<S> {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.z - self.z * other.y,
            y: self.z * other.x - self.x * other.z,
            z: self.x * other.y - self.y * other.x,
        }
    }

    #[inline(always)]
    pub fn length(self) -> Float<S> {
        self.dot(self).sqrt()
    }

    /// Of length 1. Zero stays zero.
    #[inline(always)]
    pub fn unit(self) -> Self {
        self * (1.0 / self.dot(self).max(1e-36).sqrt())
    }

    /// `matrix × self`
    #[inline(always)]
    pub fn turned(self, matrix: &Mat3) -> Self {
        let simd = self.simd();
        Self::splat(simd, matrix.x_axis) * self.x
            + Self::splat(simd, matrix.y_axis) * self.y
            + Self::splat(simd, matrix.z_axis) * self.z
    }

    #[inline(always)]
    pub fn lerp(self, other: Self, share: Float<S>) -> Self {
        self * (1.0 - share) + other * share
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self::new(
            self.x.min(other.x),
            self.y.min(other.y),
            self.z.min(other.z),
        )
    }

    #[inline(always)]
    pub fn clamp(self, least: f32, most: f32) -> Self {
        Self::new(
            self.x.clamp(least, most),
            self.y.clamp(least, most),
            self.z.clamp(least, most),
        )
    }

    #[inline(always)]
    pub fn select(mask: Mask<S>, if_true: Self, if_false: Self) -> Self {
        Self::new(
            mask.select(if_true.x, if_false.x),
            mask.select(if_true.y, if_false.y),
            mask.select(if_true.z, if_false.z),
        )
    }

    /// Zero where `mask` does not hold.
    #[inline(always)]
    pub fn only_where(self, mask: Mask<S>) -> Self {
        Self::select(mask, self, Self::zero(self.simd()))
    }
}

impl<S: Simd> Rgba<S> {
    #[inline(always)]
    pub fn new(rgb: Vector<S>, alpha: Float<S>) -> Self {
        Self { rgb, alpha }
    }

    #[inline(always)]
    pub fn white(simd: S) -> Self {
        Self::new(Vector::splat(simd, Vec3::ONE), Float::splat(simd, 1.0))
    }

    #[inline(always)]
    pub fn from_array(simd: S, colors: &[Vec4; LANES]) -> Self {
        Self {
            rgb: Vector::from_fn(simd, |lane| colors[lane].truncate()),
            alpha: Float::from_fn(simd, |lane| colors[lane].w),
        }
    }

    #[inline(always)]
    pub fn to_array(self) -> [Vec4; LANES] {
        let mut colors = [Vec4::ZERO; LANES];
        for (lane, color) in colors.iter_mut().enumerate() {
            *color = self.rgb.lane(lane).extend(self.alpha.lane(lane));
        }
        colors
    }
}

/// With another vector it goes component by component, and a number acts on every component.
macro_rules! arithmetic {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd> $operator for Vector<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::new(self.x.$method(other.x), self.y.$method(other.y), self.z.$method(other.z))
            }
        }
        arithmetic!($operator $method with Float<S>);
        arithmetic!($operator $method with f32);
    )*};
    ($operator:ident $method:ident with $number:ty) => {
        impl<S: Simd> $operator<$number> for Vector<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, number: $number) -> Self {
                Self::new(self.x.$method(number), self.y.$method(number), self.z.$method(number))
            }
        }

        impl<S: Simd> $operator<Vector<S>> for $number {
            type Output = Vector<S>;

            #[inline(always)]
            fn $method(self, vector: Vector<S>) -> Vector<S> {
                Vector::new(self.$method(vector.x), self.$method(vector.y), self.$method(vector.z))
            }
        }
    };
}
arithmetic!(Add add, Sub sub, Mul mul);

impl<S: Simd> Neg for Vector<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y, -self.z)
    }
}

impl<S: Simd> AddAssign for Vector<S> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<S: Simd> MulAssign for Vector<S> {
    #[inline(always)]
    fn mul_assign(&mut self, other: Self) {
        *self = *self * other;
    }
}
