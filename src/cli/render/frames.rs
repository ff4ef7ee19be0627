//! `--turntable` and `--sweep`: the setting that changes from frame to frame.

use super::Arguments;
use crate::cli::options::from_flag;
use crate::error::{Result, bail, quoted};
use crate::settings::split_assignment;
use crate::vary::{Axis, MAX_FRAMES};

/// Nothing for a still picture.
pub fn axis(arguments: &Arguments) -> Result<Option<Axis>> {
    let axis = if let Some(text) = &arguments.sweep {
        parse_sweep(text).map_err(from_flag("--sweep"))?
    } else if let Some(count) = arguments.turntable {
        Axis::turntable(count)?
    } else {
        return Ok(None);
    };
    Ok(Some(axis.named_in_errors("--vary")))
}

/// Reads `KEY=FROM:TO:N`.
fn parse_sweep(text: &str) -> Result<Axis> {
    let (key, range) = split_assignment(text)?;
    let number = |word: &str| word.trim().parse().ok();
    let numbers: Option<Vec<f64>> = range.split(':').map(number).collect();
    let is_count = |count: f64| count.fract() == 0.0 && (2.0..=MAX_FRAMES.into()).contains(&count);
    match numbers.as_deref() {
        Some(&[from, to, count]) if is_count(count) => Axis::sweep(key, from, to, count as u32),
        _ => bail!(
            "expected FROM:TO:N with N from 2 to {MAX_FRAMES}, such as 0:1:24, found {}",
            quoted(range)
        ),
    }
}
