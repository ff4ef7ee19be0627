//! Colours that are written as text.

const NAMED_COLORS: [(&str, &str); 3] = [
    ("white", "#fff"),
    ("black", "#000"),
    ("transparent", "#00000000"),
];

/// The names that a colour with or without `alpha` takes.
pub fn color_names(alpha: bool) -> Vec<&'static str> {
    let mut names: Vec<&str> = NAMED_COLORS.iter().map(|&(name, _)| name).collect();
    names.retain(|name| is_color(name, alpha));
    names
}

pub fn is_color(text: &str, alpha: bool) -> bool {
    color_levels(text).is_some_and(|channels| alpha || channels.len() == 3)
}

/// The channels of `#rgb`, `#rrggbb`, `#rrggbbaa` or a colour's name.
pub fn color_levels(text: &str) -> Option<Vec<u8>> {
    let named = NAMED_COLORS
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text));
    let hex = named.map_or(text, |&(_, hex)| hex);
    let mut digits = Vec::new();
    for letter in hex.strip_prefix('#')?.chars() {
        digits.push(letter.to_digit(16)? as u8);
    }
    match digits.len() {
        // A single digit stands for two of itself: f is ff.
        3 => Some(digits.iter().map(|digit| digit * 17).collect()),
        6 | 8 => Some(
            digits
                .chunks(2)
                .map(|pair| pair[0] * 16 + pair[1])
                .collect(),
        ),
        _ => None,
    }
}
