//! How far a pixel lies outside the range of the other picture's pixels near it.

use super::levels::Levels;

/// For each pixel, in levels: the worst of its channels, both ways round. "Near" is a square that
/// reaches `slack` pixels to each side.
pub fn errors(a: Levels<'_>, b: Levels<'_>, slack: u32) -> Vec<f64> {
    let [width, height] = a.size().map(|side| side as usize);
    let mut errors = vec![0.0f64; width * height];
    for channel in 0..4 {
        let plane = |picture: Levels<'_>| -> Vec<f64> {
            (0..width * height)
                .map(|index| picture.at(index)[channel])
                .collect()
        };
        let a = plane(a);
        let b = plane(b);
        if a == b {
            continue;
        }
        for (ours, theirs) in [(&a, &b), (&b, &a)] {
            let least = extremes(theirs, width, slack as usize, f64::min);
            let most = extremes(theirs, width, slack as usize, f64::max);
            for (index, error) in errors.iter_mut().enumerate() {
                *error = error
                    .max(least[index] - ours[index])
                    .max(ours[index] - most[index]);
            }
        }
    }
    errors
}

/// The least or the most in the square around each value. A square's extreme is the extreme of its
/// rows' extremes, so the rows are done first and then the columns.
fn extremes(
    plane: &[f64],
    width: usize,
    reach: usize,
    pick: impl Fn(f64, f64) -> f64 + Copy,
) -> Vec<f64> {
    let mut found = Vec::with_capacity(plane.len());
    for row in plane.chunks_exact(width) {
        found.extend(running_extremes(row, reach, pick));
    }
    for x in 0..width {
        let column: Vec<f64> = found[x..].iter().step_by(width).copied().collect();
        for (y, extreme) in running_extremes(&column, reach, pick)
            .into_iter()
            .enumerate()
        {
            found[y * width + x] = extreme;
        }
    }
    found
}

/// The extreme within `reach` of each value, in time that does not grow with `reach` (van Herk 1992).
/// The line is cut into blocks as long as the window, so each window is the end of one block and the
/// start of the next.
fn running_extremes(line: &[f64], reach: usize, pick: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    let reach = reach.min(line.len());
    let window = 2 * reach + 1;
    // `min` and `max` pass a NaN over.
    let padding = vec![f64::NAN; reach];
    let mut from_start = [&padding, line, &padding].concat();
    let mut to_end = from_start.clone();
    for block in from_start.chunks_mut(window) {
        for i in 1..block.len() {
            block[i] = pick(block[i], block[i - 1]);
        }
    }
    for block in to_end.chunks_mut(window) {
        for i in (1..block.len()).rev() {
            block[i - 1] = pick(block[i - 1], block[i]);
        }
    }
    (0..line.len())
        .map(|first| pick(to_end[first], from_start[first + window - 1]))
        .collect()
}
