//! Sixteen numbers at a time (SIMD). A [`Float`] is an f32 for each of sixteen pixels, its *lanes*, and a
//! [`Vector`] is a vector for each. They read like f32 and `Vec3`, except that where lanes would
//! take different branches, both are computed and a [`Mask`] selects.
//!
//! `S` is the instruction set, which [`with_simd`] chooses at run time. Every one gives the same
//! bits: only correctly rounded operations are used, with no fused multiply-add.
//!
//! Code gets those instructions by being inlined into [`with_simd`] or [`vectorized`]. So a function
//! on lanes is `#[inline(always)]`, and no closure does arithmetic on them.

mod float;
mod functions;
mod vector;

pub use fearless_simd::{Level, Simd};
pub use float::{Float, Mask};
pub use vector::{Rgba, Vector};

/// Two AVX2 registers. Most steps of an equation wait for the one before, and meanwhile the
/// processor can work on the other register.
pub const LANES: usize = 16;

/// Evaluates `work` with the best instruction set of a [`Level`]. Each one is another copy of the
/// code, so x86 gets only AVX2 and the baseline.
macro_rules! with_simd {
    ($level:expr, |$simd:ident| $work:expr) => {{
        let level: $crate::lanes::Level = $level;
        #[cfg(target_arch = "x86_64")]
        let result = match level.as_avx2() {
            Some($simd) => $crate::lanes::vectorized!($simd, $work),
            None => {
                let $simd = $crate::lanes::baseline();
                $crate::lanes::vectorized!($simd, $work)
            }
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = {
            let _ = level;
            let $simd = $crate::lanes::baseline();
            $crate::lanes::vectorized!($simd, $work)
        };
        result
    }};
}
pub(crate) use with_simd;

/// The body of a function on lanes that is too large to be inlined into each caller.
macro_rules! vectorized {
    ($simd:expr, $work:expr) => {
        $crate::lanes::Simd::vectorize(
            $simd,
            #[inline(always)]
            || $work,
        )
    };
}
pub(crate) use vectorized;

/// The instruction set that every machine of this kind has, for work that is in no hurry.
pub fn baseline() -> impl Simd {
    let level = Level::baseline();
    cfg_select! {
        any(target_arch = "x86", target_arch = "x86_64") => level.as_sse2().expect("every x86 has SSE2"),
        target_arch = "aarch64" => level.as_neon().expect("every 64-bit Arm has NEON"),
        all(target_arch = "wasm32", target_feature = "simd128") => level.as_wasm_simd128().expect("it is built in"),
        _ => {
            let _ = level;
            fearless_simd::Fallback::new()
        }
    }
}

/// `value` of each of the first `used` lanes. The others repeat the first, at no cost.
#[inline(always)]
pub fn each_lane<T: Copy>(used: usize, value: impl Fn(usize) -> T) -> [T; LANES] {
    let mut values = [value(0); LANES];
    for (lane, slot) in values.iter_mut().enumerate().take(used).skip(1) {
        *slot = value(lane);
    }
    values
}
