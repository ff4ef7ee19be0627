//! Questions about a scene: what is in it, why a pixel has its colour, and what its BRDF is.

pub mod brdf;
pub mod info;
