//! The pixels in which two pictures differ.

use glam::UVec2;

use crate::image::{Image, Tolerance};

/// `diff`'s tolerance, in levels.
pub const TOLERANCE: u8 = 2;
/// So many differing pixels away from edges are something, and not noise.
const PATCH: usize = 40;

/// The largest difference in any channel. As in `diff`, a colour counts as far as it shows.
#[inline]
pub fn error(a: [u8; 4], b: [u8; 4]) -> u8 {
    if a == b {
        return 0;
    }
    if a[3] & b[3] == u8::MAX {
        let of = |channel: usize| a[channel].abs_diff(b[channel]);
        return of(0).max(of(1)).max(of(2));
    }
    error_with_alpha(a, b)
}

fn error_with_alpha(a: [u8; 4], b: [u8; 4]) -> u8 {
    let shown = |pixel: [u8; 4], channel: usize| match (pixel[3], channel) {
        (255, _) | (_, 3) => pixel[channel],
        (alpha, _) => ((u32::from(pixel[channel]) * u32::from(alpha) + 127) / 255) as u8,
    };
    (0..4)
        .map(|channel| shown(a, channel).abs_diff(shown(b, channel)))
        .fold(0, u8::max)
}

/// Whether an edge that lies less than a pixel elsewhere accounts for a difference: each picture
/// has the other's colour among the pixel's neighbours, or between them.
pub fn is_on_edge(a: &Image, b: &Image, pixel: UVec2) -> bool {
    is_among_neighbours(a.pixel(pixel.x, pixel.y), b, pixel)
        && is_among_neighbours(b.pixel(pixel.x, pixel.y), a, pixel)
}

fn is_among_neighbours(color: [u8; 4], image: &Image, pixel: UVec2) -> bool {
    let before = pixel.saturating_sub(UVec2::ONE);
    let after = (pixel + 1).min(UVec2::from(image.size()) - 1);
    let mut least = [u8::MAX; 4];
    let mut greatest = [0; 4];
    for y in [before.y, pixel.y, after.y] {
        let row = image.row(y);
        for x in [before.x, pixel.x, after.x] {
            let neighbour = row[x as usize];
            least = std::array::from_fn(|channel| least[channel].min(neighbour[channel]));
            greatest = std::array::from_fn(|channel| greatest[channel].max(neighbour[channel]));
        }
    }
    (0..4).all(|channel| {
        color[channel] >= least[channel].saturating_sub(TOLERANCE)
            && color[channel] <= greatest[channel].saturating_add(TOLERANCE)
    })
}

/// The commonest colour along the picture's border.
pub fn background_of(image: &Image) -> [u8; 4] {
    let [width, height] = image.size();
    let mut border = [image.row(0), image.row(height - 1)].concat();
    border.extend((0..height).flat_map(|y| [image.pixel(0, y), image.pixel(width - 1, y)]));
    border.sort_unstable();
    let runs = border.chunk_by(|a, b| a == b);
    runs.max_by_key(|run| run.len())
        .map_or([0; 4], |run| run[0])
}

pub fn pixel_at(index: usize, image: &Image) -> UVec2 {
    let width = image.width() as usize;
    UVec2::new((index % width) as u32, (index / width) as u32)
}

/// What is left unexplained: each list has pixels that differ by more than [`TOLERANCE`], by their index.
pub struct Residual {
    pub on_edges: Vec<u32>,
    pub elsewhere: Vec<u32>,
    pixel_count: usize,
}

impl Residual {
    pub fn new(ours: &Image, theirs: &Image) -> Self {
        let mut residual = Self {
            on_edges: Vec::new(),
            elsewhere: Vec::new(),
            pixel_count: ours.pixels.len(),
        };
        for (index, (&a, &b)) in ours.pixels.iter().zip(&theirs.pixels).enumerate() {
            if error(a, b) > TOLERANCE {
                let is_on_edge = is_on_edge(ours, theirs, pixel_at(index, ours));
                let list = if is_on_edge {
                    &mut residual.on_edges
                } else {
                    &mut residual.elsewhere
                };
                list.push(index as u32);
            }
        }
        residual
    }

    pub fn count(&self) -> usize {
        self.on_edges.len() + self.elsewhere.len()
    }

    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.on_edges
            .iter()
            .chain(&self.elsewhere)
            .map(|&index| index as usize)
    }

    /// Whether it passes `diff` with its defaults.
    pub fn matches(&self) -> bool {
        self.count() as f64 / self.pixel_count as f64 <= Tolerance::default().allow
    }

    /// Whether there is more to it than a real renderer's edges leave.
    pub fn has_patch(&self) -> bool {
        self.elsewhere.len() >= PATCH.max(self.on_edges.len())
    }

    /// Its share of the model's pixels. Those that differ outside our model belong to theirs.
    pub fn share_of(&self, model: &[bool]) -> f64 {
        let ours = model.iter().filter(|&&is_covered| is_covered).count();
        let theirs_only = self.indices().filter(|&index| !model[index]).count();
        self.count() as f64 / (ours + theirs_only).max(1) as f64
    }
}
