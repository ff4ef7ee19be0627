//! The materials that a PLY file's textures and alpha call for.

use crate::error::Error;
use crate::files::{self, compressed};
use crate::image::texture::Map;
use crate::import::Source;
use crate::import::colors::material_for_alpha;
use crate::import::tally::counted;
use crate::material::FileMaterial;
use crate::mesh::{MaterialChange, MeshBuilder};

/// One for each of `textures`. The builder's materials are the faces' texture numbers, if they have any.
pub fn make(
    textures: &[String],
    builder: &mut MeshBuilder,
    source: Source<'_>,
) -> Vec<FileMaterial> {
    let blending = material_for_alpha(builder, source);
    if textures.is_empty() {
        builder.materials = vec![from_the_start(blending.is_some().then_some(0))];
        return Vec::from_iter(blending);
    }
    if builder.materials.is_empty() {
        builder.materials.push(from_the_start(Some(0)));
        if textures.len() > 1 {
            let cause = "ignored # texture(s) after the first, since the faces have no `texnumber`";
            source.warn(Error::new(counted(textures.len() - 1, cause)));
        }
    }

    let mut materials = Vec::new();
    for name in textures {
        // MeshLab lets `<this>` stand for the model's own name.
        let own_name = files::name(compressed::unpacked_name(source.path).with_extension(""));
        let mut material = blending.clone().unwrap_or_default();
        material.maps.color = source
            .texture(&name.replace("<this>", &own_name))
            .map(Map::new);
        materials.push(material);
    }
    // For the faces that have no texture.
    let plain = blending.is_some().then_some(materials.len());
    materials.extend(blending);
    for change in &mut builder.materials {
        if let Some(number) = change.material.take_if(|number| *number >= textures.len()) {
            let warning = Error::new(format!(
                "the header names no texture {number}; drawing without it"
            ));
            source.warn_of_kind("texture number", warning);
        }
        change.material = change.material.or(plain);
    }
    materials
}

fn from_the_start(material: Option<usize>) -> MaterialChange {
    MaterialChange {
        first_face: 0,
        material,
    }
}
