//! A material's textures.

use std::sync::Arc;

use super::description::Description;
use super::texture_options::TextureOptions;
use crate::image::texture::{Channel, Map};
use crate::import::Source;
use crate::material::Maps;

pub fn read(description: &Description, source: Source<'_>) -> Maps {
    let read = |keyword: &str| map(description.textures.get(keyword)?, source);
    let color = read("map_Kd");
    // Exporters repeat `map_Kd` here, and the colour texture multiplies the ambient term already.
    let mut ambient = read("map_Ka");
    ambient.take_if(|ambient| is_same_image(ambient, color.as_ref()));
    let mut shininess = read("map_Ns");
    // Blender puts its roughness there.
    if let Some(map) = shininess.as_mut().filter(|_| description.from_blender) {
        map.channel = map.channel.scaled(1.0, -1.0);
    }
    Maps {
        normal: normal_map(description, source),
        emissive: read("map_Ke"),
        specular: read("map_Ks"),
        opacity: opacity_map(description, color.as_ref(), source),
        roughness: read("map_Pr"),
        metallic: read("map_Pm"),
        color,
        ambient,
        shininess,
        ..Maps::default()
    }
}

fn map(options: &TextureOptions, source: Source<'_>) -> Option<Map> {
    let mut map = Map::new(source.texture(&options.name)?);
    map.transform = options.uv_transform();
    map.sampler.wrap = [options.wrap; 2];
    map.channel = options.channel(Channel::LUMINANCE);
    Some(map)
}

fn is_same_image(map: &Map, other: Option<&Map>) -> bool {
    other.is_some_and(|other| Arc::ptr_eq(&map.texture, &other.texture))
}

/// `bump` was meant for heights, but most exporters now put a normal map there.
fn normal_map(description: &Description, source: Source<'_>) -> Option<Map> {
    let options = description.normal_texture()?;
    let mut map = map(options, source)?;
    if map.texture.is_grey() {
        let channel = options.channel(Channel::RED);
        map.texture = Arc::new(map.texture.normals_from_heights(channel));
    }
    Some(map)
}

/// The image's alpha if it has any, or else its grey.
fn opacity_map(description: &Description, color: Option<&Map>, source: Source<'_>) -> Option<Map> {
    let options = description.textures.get("map_d")?;
    let mut map = map(options, source)?;
    let repeats_color = is_same_image(&map, color);
    if repeats_color || map.texture.has_transparency() {
        map.channel = options.channel(Channel::ALPHA);
    }
    // The colour texture's alpha counts already, and must not count twice.
    let is_its_alpha = repeats_color && map.channel.weights == Channel::ALPHA.weights;
    (!is_its_alpha).then_some(map)
}
