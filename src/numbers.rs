//! Numbers as people read them.

/// A number with the zeros at its end left off. Where many decimals are asked for, a very small or
/// very large number is written with an exponent.
pub fn short(number: impl Into<f64>, decimals: usize) -> String {
    let number: f64 = number.into();
    let is_extreme = number != 0.0 && !(1e-3..1e12).contains(&number.abs());
    if is_extreme && decimals > 4 {
        return format!("{number:.3e}");
    }
    let rounded = format!("{number:.decimals$}");
    let trimmed = if rounded.contains('.') {
        rounded.trim_end_matches('0').trim_end_matches('.')
    } else {
        &rounded
    };
    if trimmed == "-0" {
        return "0".to_owned();
    }
    trimmed.to_owned()
}

/// Numbers in brackets, as in `(1, 0.5, 0)`.
pub fn tuple<T: Into<f64> + Copy>(numbers: &[T], decimals: usize) -> String {
    let parts: Vec<String> = numbers
        .iter()
        .map(|&number| short(number, decimals))
        .collect();
    format!("({})", parts.join(", "))
}

/// As in `a, b and c`.
pub fn listed(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// `left out # face(s)` becomes `left out 1 face` or `left out 2 faces`.
pub fn counted(count: usize, phrase: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    phrase
        .replacen('#', &count.to_string(), 1)
        .replace("(s)", plural)
}
