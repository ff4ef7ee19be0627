//! DirectDraw Surface: the largest mipmap of a flat texture. The offsets are those of Direct3D's
//! `DDS_HEADER` and `DDS_HEADER_DXT10`, from the start of the file.

use ::image::{DynamicImage, ImageBuffer, Rgba, Rgba32FImage, RgbaImage};

use super::block_compression::Codec;
use super::limit::{require_believable, take_pixels};
use crate::error::{Error, Result, bail, quoted};

pub const SIGNATURE: &[u8] = b"DDS ";

const HEIGHT: usize = 12;
const WIDTH: usize = 16;
const FORMAT_FLAGS: usize = 80;
const FOUR_CC: usize = 84;
const PIXEL_BITS: usize = 88;
/// Of red, green, blue and alpha.
const MASKS: [usize; 4] = [92, 96, 100, 104];
const CAPS_2: usize = 112;
const HEADER_END: usize = 128;
const DXGI_FORMAT: usize = 128;
const DX10_FLAGS: usize = 136;
const DX10_HEADER_END: usize = 148;

const HAS_ALPHA: u32 = 0x1;
const HAS_FOUR_CC: u32 = 0x4;
const IS_RGB: u32 = 0x40;
const IS_LUMINANCE: u32 = 0x2_0000;
const IS_CUBE_OR_VOLUME: u32 = 0x200 | 0x20_0000;
const DX10_IS_CUBE: u32 = 0x4;

/// How the texels are stored.
#[derive(Clone, Copy)]
enum Layout {
    Blocks(Codec),
    /// A whole number of this many bytes, in which each of red, green, blue and alpha has a mask.
    Masked(usize, [u64; 4]),
    /// Four floats of this many bytes each.
    Floats(usize),
}

const RGBA_16: Layout = Layout::Masked(8, [0xffff, 0xffff << 16, 0xffff << 32, 0xffff << 48]);

pub fn decode(bytes: &[u8]) -> Result<DynamicImage> {
    let has_dx10_header = bytes.get(FOUR_CC..FOUR_CC + 4) == Some(b"DX10");
    let header_end = if has_dx10_header {
        DX10_HEADER_END
    } else {
        HEADER_END
    };
    let Some((header, data)) = bytes.split_at_checked(header_end) else {
        bail!("broken image: the file ends within its DDS header");
    };
    let is_dx10_cube = has_dx10_header && field(header, DX10_FLAGS) & DX10_IS_CUBE != 0;
    if is_dx10_cube || field(header, CAPS_2) & IS_CUBE_OR_VOLUME != 0 {
        bail!("a DDS cube map or volume is not read; save it as one flat picture, such as a cross");
    }
    let layout = if has_dx10_header {
        dxgi_layout(field(header, DXGI_FORMAT))?
    } else if field(header, FORMAT_FLAGS) & HAS_FOUR_CC != 0 {
        four_cc_layout(field(header, FOUR_CC))?
    } else {
        masked_layout(header)?
    };
    let size = [field(header, WIDTH), field(header, HEIGHT)];
    match layout {
        Layout::Blocks(codec) => blocks(data, size, codec),
        Layout::Masked(texel_bytes, masks) => masked(data, size, texel_bytes, masks),
        Layout::Floats(value_bytes) => floats(data, size, value_bytes),
    }
}

fn field(header: &[u8], offset: usize) -> u32 {
    little_endian(&header[offset..][..4]) as u32
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .rfold(0, |high, &low| high << 8 | u64::from(low))
}

fn not_read(format: &str) -> Error {
    Error::new(format!(
        "a DDS in {format} is not read; save it as BC1 to BC5, uncompressed, or PNG"
    ))
}

/// By the numbers of `DXGI_FORMAT`.
fn dxgi_layout(format: u32) -> Result<Layout> {
    Ok(match format {
        2 => Layout::Floats(4),
        10 => Layout::Floats(2),
        11 => RGBA_16,
        24 => Layout::Masked(4, [0x3ff, 0x3ff << 10, 0x3ff << 20, 3 << 30]),
        27..=29 => Layout::Masked(4, [0xff, 0xff00, 0xff_0000, 0xff00_0000]),
        56 => Layout::Masked(2, [0xffff, 0xffff, 0xffff, 0]),
        61 => Layout::Masked(1, [0xff, 0xff, 0xff, 0]),
        70..=72 => Layout::Blocks(Codec::Bc1),
        73..=75 => Layout::Blocks(Codec::Bc2),
        76..=78 => Layout::Blocks(Codec::Bc3),
        79 | 80 => Layout::Blocks(Codec::Bc4),
        82 | 83 => Layout::Blocks(Codec::Bc5),
        85 => Layout::Masked(2, [0xf800, 0x7e0, 0x1f, 0]),
        87 | 90 | 91 => Layout::Masked(4, [0xff_0000, 0xff00, 0xff, 0xff00_0000]),
        88 | 92 | 93 => Layout::Masked(4, [0xff_0000, 0xff00, 0xff, 0]),
        81 | 84 => return Err(not_read("signed BC4 or BC5")),
        94..=96 => return Err(not_read("BC6H")),
        97..=99 => return Err(not_read("BC7")),
        _ => return Err(not_read(&format!("DXGI format {format}"))),
    })
}

/// By four letters, or by the number of a `D3DFORMAT`.
fn four_cc_layout(code: u32) -> Result<Layout> {
    Ok(match &code.to_le_bytes() {
        b"DXT1" => Layout::Blocks(Codec::Bc1),
        b"DXT3" => Layout::Blocks(Codec::Bc2),
        b"DXT5" => Layout::Blocks(Codec::Bc3),
        b"ATI1" | b"BC4U" => Layout::Blocks(Codec::Bc4),
        b"ATI2" | b"BC5U" => Layout::Blocks(Codec::Bc5),
        [36, 0, 0, 0] => RGBA_16,
        [113, 0, 0, 0] => Layout::Floats(2),
        [116, 0, 0, 0] => Layout::Floats(4),
        [number, 0, 0, 0] => return Err(not_read(&format!("Direct3D format {number}"))),
        letters => return Err(not_read(&quoted(&String::from_utf8_lossy(letters)))),
    })
}

fn masked_layout(header: &[u8]) -> Result<Layout> {
    let flags = field(header, FORMAT_FLAGS);
    let bits = field(header, PIXEL_BITS) as usize;
    if flags & (IS_RGB | IS_LUMINANCE) == 0 || ![8, 16, 24, 32].contains(&bits) {
        return Err(not_read(&format!(
            "a format of {bits} bits with the flags {flags:#x}"
        )));
    }
    let [red, green, blue, alpha] = MASKS.map(|offset| u64::from(field(header, offset)));
    let alpha = if flags & HAS_ALPHA != 0 { alpha } else { 0 };
    let fits = (red | alpha) >> bits == 0;
    let masks = match (flags & IS_LUMINANCE != 0, fits) {
        (true, true) => [red, red, red, alpha],
        // Pillow writes masks that lie outside the texel, for a byte of grey and one of alpha.
        (true, false) => [0xff, 0xff, 0xff, if bits == 16 { 0xff00 } else { 0 }],
        (false, true) => [red, green, blue, alpha],
        (false, false) => bail!("broken image: a channel's mask lies outside its {bits} bits"),
    };
    Ok(Layout::Masked(bits / 8, masks))
}

fn blocks(data: &[u8], [width, height]: [u32; 2], codec: Codec) -> Result<DynamicImage> {
    require_believable([width, height], 4, data.len())?;
    let columns = width.div_ceil(4) as usize;
    let rows = height.div_ceil(4) as usize;
    let data = take_pixels(data, columns * rows * codec.block_bytes())?;
    let texel = |x: u32, y: u32| {
        let number = y as usize / 4 * columns + x as usize / 4;
        let block = &data[number * codec.block_bytes()..][..codec.block_bytes()];
        Rgba(codec.texel(block, (y % 4 * 4 + x % 4) as usize))
    };
    Ok(RgbaImage::from_fn(width, height, texel).into())
}

fn masked(
    data: &[u8],
    [width, height]: [u32; 2],
    texel_bytes: usize,
    masks: [u64; 4],
) -> Result<DynamicImage> {
    require_believable([width, height], 8, data.len())?;
    let data = take_pixels(data, width as usize * height as usize * texel_bytes)?;
    let mut image = ImageBuffer::<Rgba<u16>, _>::new(width, height);
    for (texel, bytes) in image.pixels_mut().zip(data.chunks_exact(texel_bytes)) {
        let packed = little_endian(bytes);
        // A colour with no mask is 0, and alpha with none is full.
        *texel = Rgba([0, 0, 0, u16::MAX]);
        for (channel, mask) in masks.into_iter().enumerate().filter(|&(_, mask)| mask != 0) {
            let share = (packed & mask) as f64 / mask as f64;
            texel[channel] = (share * 65535.0).round() as u16;
        }
    }
    let image = DynamicImage::from(image);
    let is_deep = masks.iter().any(|mask| mask.count_ones() > 8);
    Ok(if is_deep {
        image
    } else {
        image.into_rgba8().into()
    })
}

fn floats(data: &[u8], [width, height]: [u32; 2], value_bytes: usize) -> Result<DynamicImage> {
    require_believable([width, height], size_of::<Rgba<f32>>(), data.len())?;
    let data = take_pixels(data, width as usize * height as usize * 4 * value_bytes)?;
    let mut image = Rgba32FImage::new(width, height);
    for (value, bytes) in image.iter_mut().zip(data.chunks_exact(value_bytes)) {
        let bits = little_endian(bytes);
        *value = match value_bytes {
            2 => half::f16::from_bits(bits as u16).to_f32(),
            _ => f32::from_bits(bits as u32),
        };
    }
    Ok(image.into())
}
