//! Text on a command line.

/// One word for this system's shell: PowerShell on Windows, and a POSIX shell elsewhere.
pub fn shell_quoted(argument: &str) -> String {
    if cfg!(windows) {
        for_powershell(argument)
    } else {
        for_posix(argument)
    }
}

fn is_plain(argument: &str, signs: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || signs.contains(c);
    !argument.is_empty() && argument.chars().all(is_plain)
}

fn for_posix(argument: &str) -> String {
    if is_plain(argument, "-_=.:/") {
        return argument.to_owned();
    }
    format!("'{}'", argument.replace('\'', r"'\''"))
}

/// In double quotes where that is safe, since `cmd` reads those the same.
fn for_powershell(argument: &str) -> String {
    if is_plain(argument, r"-_=.:/\") {
        return argument.to_owned();
    }
    // PowerShell takes typographic quotes for quotes too.
    let expands_or_ends = |c: char| "$`%!\"“”„".contains(c);
    if !argument.contains(expands_or_ends) && !argument.ends_with('\\') {
        return format!("\"{argument}\"");
    }
    let mut quoted = String::from('\'');
    for c in argument.chars() {
        if "'‘’‚‛".contains(c) {
            quoted.push(c);
        }
        quoted.push(c);
    }
    quoted + "'"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_shell_gets_its_own_quotes() {
        for (argument, posix, powershell) in [
            ("size=8x8", "size=8x8", "size=8x8"),
            (r"C:\a.obj", r"'C:\a.obj'", r"C:\a.obj"),
            ("it's [1,2]", r"'it'\''s [1,2]'", r#""it's [1,2]""#),
            ("$(it's) ’", r"'$(it'\''s) ’'", "'$(it''s) ’’'"),
            (r#"{a="b"}"#, r#"'{a="b"}'"#, r#"'{a="b"}'"#),
        ] {
            assert_eq!(for_posix(argument), posix);
            assert_eq!(for_powershell(argument), powershell);
        }
    }
}
