//! Results to standard output; warnings, progress and errors to standard error.

use std::fmt::Display;
use std::io::{ErrorKind, Write};

use indicatif::{ProgressBar, ProgressStyle};

use super::Status;
use crate::error::{Error, Result, steers_terminal};
use crate::{Renderer, Scene};

/// A reader that has gone away is not an error: `shadelab list | head` is a normal thing to type.
pub fn write(bytes: &[u8]) -> Result<()> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::from(error).at("standard output"))
        }
        _ => Ok(()),
    }
}

pub fn print(text: impl Display) -> Result<()> {
    write(format!("{}\n", text.to_string().trim_end()).as_bytes())
}

pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    let json = serde_json::to_string_pretty(value).map_err(Error::new)?;
    // JSON escapes only the first 32 control codes.
    let mut safe = String::with_capacity(json.len());
    for c in json.chars() {
        if c > '~' && steers_terminal(c) {
            safe += &format!("\\u{:04x}", u32::from(c));
        } else {
            safe.push(c);
        }
    }
    print(safe)
}

/// A result as text, or as JSON.
pub fn print_result(result: &(impl serde::Serialize + Display), json: bool) -> Result<()> {
    if json {
        print_json(result)
    } else {
        print(result)
    }
}

/// One labelled line on standard error. `color` is an ANSI code.
fn tell(label: &str, color: u8, text: impl Display) {
    // The stream keeps the codes for a terminal that takes them, turns them into calls for an old
    // Windows console, and otherwise drops them. There is nowhere to report a failure to write.
    let _ = writeln!(
        anstream::stderr().lock(),
        "\x1b[1;{color}m{label}:\x1b[0m {text}"
    );
}

pub fn error(error: &Error) -> Status {
    tell("error", 31, error);
    Status::Failed
}

pub fn warnings(scene: &Scene) {
    for warning in scene.warnings() {
        warn(warning);
    }
}

pub fn warn(text: impl Display) {
    tell("warning", 33, text);
}

pub fn note(text: impl Display) {
    tell("note", 36, text);
}

pub fn note_engine(renderer: &Renderer) {
    if renderer.lacked_gpu {
        note("no GPU found; used the scanline engine");
    }
}

/// It shows only on a terminal, and only for more than one step.
pub fn progress(steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:32} {pos}/{len} {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = if steps > 1 {
        ProgressBar::new(steps as u64)
    } else {
        ProgressBar::hidden()
    };
    bar.with_style(style)
        .with_finish(indicatif::ProgressFinish::AndClear)
}
