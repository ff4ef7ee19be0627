//! Text in a CSV file.

/// One field, in quotes. A spreadsheet would run text that starts like a formula, so that gets an
/// apostrophe in front.
pub fn text_field(text: &str) -> String {
    let is_like_formula = text.starts_with(['=', '+', '-', '@']);
    let guard = if is_like_formula { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

#[test]
fn a_field_stays_one_field_of_text() {
    assert_eq!(text_field("a, \"b\""), r#""a, ""b""""#);
    assert_eq!(text_field("=1+1"), r#""'=1+1""#);
}
