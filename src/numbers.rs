//! Numbers as people read them.

/// A number with the zeros at its end left off.
pub fn short(number: impl Into<f64>, decimals: usize) -> String {
    let number: f64 = number.into();
    if number != 0.0 && !(1e-3..1e12).contains(&number.abs()) && decimals > 4 {
        return format!("{number:.3e}");
    }
    let text = format!("{number:.decimals$}");
    let text = if text.contains('.') {
        text.trim_end_matches('0').trim_end_matches('.')
    } else {
        &text
    };
    if text == "-0" { "0" } else { text }.to_owned()
}

pub fn tuple<T: Into<f64> + Copy>(numbers: &[T], decimals: usize) -> String {
    format!(
        "({})",
        numbers
            .iter()
            .map(|&number| short(number, decimals))
            .collect::<Vec<_>>()
            .join(", ")
    )
}
