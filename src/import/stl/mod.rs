//! STL, binary and text. It repeats every vertex for every triangle, so equal ones are welded.
//! Its facet normals are not used: they would make every shading look flat.

pub mod binary;
mod colors;
pub mod text;

use crate::error::{Result, bail};
use crate::mesh::{Mesh, MeshBuilder};

fn finish(builder: MeshBuilder) -> Result<Mesh> {
    if builder.faces.len() == 0 {
        bail!("the STL file has no triangles");
    }
    builder.build()
}
