//! Questions about a scene: what is in it, what its BRDF is and what it costs; and what is built in.

pub mod bench;
pub mod brdf;
pub mod info;
pub mod list;
mod staged;
