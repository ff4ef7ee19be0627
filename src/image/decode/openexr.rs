//! OpenEXR: finds the picture among a file's parts and layers, and reads its channels alone.

use std::collections::BTreeMap;
use std::io::Cursor;

use ::image::{DynamicImage, Rgba, Rgba32FImage};
use exr::block::UncompressedBlock;
use exr::block::reader::{ChunksReader, Reader};
use exr::meta::MetaData;
use exr::meta::attribute::SampleType;
use exr::meta::header::Header;

use super::limit;
use crate::error::{Error, Result, bail, quoted};
use crate::image::transfer::luminance;

pub const SIGNATURE: &[u8] = b"\x76\x2f\x31\x01";

/// The sets of channels that make a picture, best first. Grey is one channel three times.
const PICTURES: [[&str; 3]; 6] = [
    ["r", "g", "b"],
    ["red", "green", "blue"],
    LUMINANCE_AND_CHROMA,
    ["x", "y", "z"],
    ["y", "y", "y"],
    ["z", "z", "z"],
];
const LUMINANCE_AND_CHROMA: [&str; 3] = ["ry", "y", "by"];

/// What renderers call the layer that holds the finished picture.
const FINISHED: [&str; 7] = [
    "",
    "combined",
    "composite",
    "beauty",
    "rgba",
    "rgb",
    "color",
];

/// The channels that are read.
struct Layer {
    part: usize,
    /// Red, green, blue and alpha, each by its place in the part's list of channels.
    channels: [Option<usize>; 4],
    has_chroma: bool,
}

/// With alpha that is not premultiplied, as in every other format.
pub fn decode_straight(bytes: &[u8]) -> Result<DynamicImage> {
    let mut image = decode_premultiplied(bytes)?.into_rgba32f();
    let is_clear = |&Rgba([.., alpha]): &Rgba<f32>| alpha == 0.0;
    let has_color = image.iter().any(|&value| value != 0.0);
    let is_alpha_unused = has_color && image.pixels().all(is_clear);
    for Rgba([color @ .., alpha]) in image.pixels_mut() {
        if is_alpha_unused {
            *alpha = 1.0;
        } else if *alpha > 0.0 {
            *color = color.map(|light| light / *alpha);
        }
    }
    Ok(image.into())
}

/// The display window, as it is stored. Where the data window leaves it empty, it is black.
pub fn decode_premultiplied(bytes: &[u8]) -> Result<DynamicImage> {
    // Reading the pixels checks the headers in ways that take time with the size they claim.
    let headers = MetaData::read_from_buffered(bytes, false)
        .map_err(broken)?
        .headers;
    for header in &headers {
        require_readable(header, bytes.len())?;
    }
    let layer = choose_layer(&headers)?;
    let header = &headers[layer.part];
    let window = header.shared_attributes.display_window.size;
    let [.., alpha] = layer.channels;
    let empty = Rgba([0.0, 0.0, 0.0, if alpha.is_some() { 0.0 } else { 1.0 }]);
    let mut image = Rgba32FImage::from_pixel(window.width() as u32, window.height() as u32, empty);

    let reader = Reader::read_from_buffered(Cursor::new(bytes), false).map_err(broken)?;
    let chunks = reader.filter_chunks(false, |_, tile, block| {
        block.layer == layer.part && tile.is_largest_resolution_level()
    });
    for block in chunks.map_err(broken)?.sequential_decompressor(false) {
        copy_block(&block.map_err(broken)?, header, &layer, &mut image)?;
    }
    if layer.has_chroma {
        for Rgba([color @ .., _]) in image.pixels_mut() {
            *color = from_chroma(*color);
        }
    }
    Ok(image.into())
}

fn broken(error: exr::error::Error) -> Error {
    match error {
        exr::error::Error::NotSupported(what) => Error::new(format!(
            "this kind of OpenEXR is not read ({what}); save it as RGB with ZIP compression"
        )),
        _ => Error::new(format!("broken image: {error}")),
    }
}

fn require_readable(header: &Header, file_length: usize) -> Result<()> {
    let sides = |size: exr::math::Vec2<usize>| {
        [size.width(), size.height()].map(|side| side.try_into().unwrap_or(u32::MAX))
    };
    let window = sides(header.shared_attributes.display_window.size);
    limit::require_believable(window, size_of::<Rgba<f32>>(), file_length)?;
    // All the channels of a block are unpacked, whichever are wanted.
    let stored_bytes = header.channels.bytes_per_pixel;
    limit::require_believable(sides(header.layer_size), stored_bytes, file_length)?;
    let mut channels = header.channels.list.iter();
    if channels.any(|channel| channel.sampling != exr::math::Vec2(1, 1)) {
        bail!("OpenEXR with subsampled chroma is not read; save it as RGB");
    }
    Ok(())
}

/// Colour before grey, and then the finished picture before a pass such as the albedo.
fn choose_layer(headers: &[Header]) -> Result<Layer> {
    let mut candidates = Vec::new();
    for (part, header) in headers
        .iter()
        .enumerate()
        .filter(|(_, header)| !header.deep)
    {
        for (name, channels) in layers_of(header) {
            let last_word = name.rsplit('.').next().unwrap_or_default();
            let known = FINISHED.iter().position(|&word| word == last_word);
            if let Some((kind, layer)) = as_picture(part, &channels) {
                candidates.push(([kind, known.unwrap_or(FINISHED.len())], layer));
            }
        }
    }
    if let Some((_, layer)) = candidates.into_iter().min_by_key(|(rank, _)| *rank) {
        return Ok(layer);
    }
    if headers.iter().all(|header| header.deep) {
        bail!("deep OpenEXR is not read; flatten it first");
    }
    let channels = headers.iter().flat_map(|header| &header.channels.list);
    let names: Vec<String> = channels.map(|channel| channel.name.to_string()).collect();
    bail!(
        "no picture among the channels {}; it takes R, G and B, or Y",
        quoted(&names.join(", "))
    );
}

/// Each layer of a part, with the places of its channels. `View.R` is channel `r` of layer `view`.
fn layers_of(header: &Header) -> BTreeMap<String, BTreeMap<String, usize>> {
    let part_name = header.own_attributes.layer_name.as_ref();
    let part_name = part_name
        .map(|name| name.to_string().to_lowercase())
        .unwrap_or_default();
    let mut layers: BTreeMap<String, BTreeMap<String, usize>> = BTreeMap::new();
    for (place, channel) in header.channels.list.iter().enumerate() {
        let full_name = channel.name.to_string().to_lowercase();
        let (layer, name) = full_name
            .rsplit_once('.')
            .unwrap_or((&part_name, &full_name));
        layers
            .entry(layer.into())
            .or_default()
            .insert(name.into(), place);
    }
    layers
}

/// The best picture that one layer's channels make, and its place in [`PICTURES`].
fn as_picture(part: usize, places: &BTreeMap<String, usize>) -> Option<(usize, Layer)> {
    let place_of = |name: &str| places.get(name).copied();
    let alpha = place_of("a").or(place_of("alpha"));
    for (kind, names) in PICTURES.into_iter().enumerate() {
        if let [red @ Some(_), green @ Some(_), blue @ Some(_)] = names.map(place_of) {
            let channels = [red, green, blue, alpha];
            let has_chroma = names == LUMINANCE_AND_CHROMA;
            return Some((
                kind,
                Layer {
                    part,
                    channels,
                    has_chroma,
                },
            ));
        }
    }
    // A channel that stands alone is grey, whatever its name.
    let grey = places.values().next().copied();
    let channels = [grey, grey, grey, None];
    (places.len() == 1).then_some((
        PICTURES.len(),
        Layer {
            part,
            channels,
            has_chroma: false,
        },
    ))
}

fn copy_block(
    block: &UncompressedBlock,
    header: &Header,
    layer: &Layer,
    image: &mut Rgba32FImage,
) -> Result<()> {
    let expected_length = block.index.pixel_size.area() * header.channels.bytes_per_pixel;
    if block.index.layer != layer.part || block.data.len() != expected_length {
        bail!("broken image: a block of pixels is not what the header says");
    }
    let data_corner = header.own_attributes.layer_position;
    let window_corner = header.shared_attributes.display_window.position;
    for line in block.lines(&header.channels) {
        let channel = line.location.channel;
        let left = line.location.position.x() as i64 + i64::from(data_corner.x())
            - i64::from(window_corner.x());
        let y = line.location.position.y() as i64 + i64::from(data_corner.y())
            - i64::from(window_corner.y());
        let sample_type = header.channels.list[channel].sample_type;
        for target in (0..4).filter(|&target| layer.channels[target] == Some(channel)) {
            for (bytes, x) in line
                .value
                .chunks_exact(sample_type.bytes_per_sample())
                .zip(left..)
            {
                if let (Ok(x), Ok(y)) = (x.try_into(), y.try_into())
                    && let Some(pixel) = image.get_pixel_mut_checked(x, y)
                {
                    pixel[target] = sample(bytes, sample_type);
                }
            }
        }
    }
    Ok(())
}

/// An unpacked block is in this machine's byte order.
fn sample(bytes: &[u8], sample_type: SampleType) -> f32 {
    match sample_type {
        SampleType::F16 => bytemuck::pod_read_unaligned::<half::f16>(bytes).to_f32(),
        SampleType::F32 => bytemuck::pod_read_unaligned(bytes),
        SampleType::U32 => bytemuck::pod_read_unaligned::<u32>(bytes) as f32,
    }
}

/// `RY` is `(R − Y) / Y` and `BY` is `(B − Y) / Y`; green is what is left of the luminance.
fn from_chroma([ry, y, by]: [f32; 3]) -> [f32; 3] {
    let red = (ry + 1.0) * y;
    let blue = (by + 1.0) * y;
    let green = (y - luminance(glam::Vec3::new(red, 0.0, blue))) / luminance(glam::Vec3::Y);
    [red, green, blue]
}
