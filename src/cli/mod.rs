//! The command line: one file per command. Each parses its options, calls the library and prints.

mod bench;
mod brdf;
mod check;
mod diagnose;
mod diff;
mod generate;
mod info;
mod list;
mod options;
mod output;
mod probe;
mod render;
mod terminal;
mod vary;
mod view;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::{Result, bail, unknown};

/// A shading lab: flat, Gouraud and Phong shading in a window or to PNG, with every pixel explained.
///
/// An INPUT is a mesh file (OBJ, STL, PLY, OFF, 3MF, glTF, GLB), a scene file, builtin:NAME or lesson:NAME.
/// The exit status is 0 when done, 1 when images differ, and 2 after an error.
#[derive(Parser)]
#[command(
    name = "shadelab",
    version,
    args_conflicts_with_subcommands = true,
    after_help = "\
Examples:
  shadelab                          open the lab on a built-in scene
  shadelab model.obj                look at a mesh; 1, 2 and 3 switch the shading
  shadelab lesson:mach-bands        open a lesson
  shadelab render model.obj -o model.png
  shadelab diagnose scene.toml mine.png"
)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    view: view::Arguments,
}

// The comment on each command's `Arguments` is its line in `--help`.
#[derive(Subcommand)]
enum Command {
    Render(render::Arguments),
    Info(info::Arguments),
    Probe(probe::Arguments),
    Brdf(brdf::Arguments),
    Diff(diff::Arguments),
    Check(check::Arguments),
    Diagnose(diagnose::Arguments),
    Bench(bench::Arguments),
    /// List the built-in meshes, materials, probes and lessons, and the graphics adapters
    #[command(after_help = "Examples:\n  shadelab list")]
    List,
    Generate(generate::Arguments),
}

/// How a command ended, from best to worst; the number is the exit status.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done = 0,
    Differs = 1,
    Failed = 2,
}

/// Runs the `shadelab` command with this process's arguments. It takes Ctrl-C over, as nothing
/// else in the library does.
pub fn main() -> ExitCode {
    ExitCode::from(main_with(std::env::args_os().collect()))
}

/// The same for a program that hosts the command. `words` start with its name. Returns the exit status.
pub fn main_with(words: Vec<OsString>) -> u8 {
    const INTERRUPTED: i32 = 130;
    // Without the handler an interrupt still ends the process, only less tidily.
    let _ = ctrlc::set_handler(|| crate::files::exit_between_writes(INTERRUPTED));
    hide_panics_of_lost_devices();
    run(words).unwrap_or_else(|error| terminal::error(&error)) as u8
}

/// They are caught, and reported as errors.
fn hide_panics_of_lost_devices() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic
            .payload_as_str()
            .is_some_and(crate::gpu::is_panic_of_lost_device)
        {
            report(panic);
        }
    }));
}

fn run(words: Vec<OsString>) -> Result<Status> {
    refuse_mistyped_command(&words)?;
    let arguments = Arguments::parse_from(words);
    match arguments.command {
        None => view::run(arguments.view),
        Some(Command::Render(arguments)) => render::run(&arguments),
        Some(Command::Info(arguments)) => info::run(&arguments),
        Some(Command::Probe(arguments)) => probe::run(&arguments),
        Some(Command::Brdf(arguments)) => brdf::run(&arguments),
        Some(Command::Diff(arguments)) => diff::run(&arguments),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Diagnose(arguments)) => diagnose::run(&arguments),
        Some(Command::Bench(arguments)) => bench::run(&arguments),
        Some(Command::List) => list::run(),
        Some(Command::Generate(arguments)) => generate::run(&arguments),
    }
}

/// Any first word could be an input, so clap cannot tell. A plain word that is no file was meant as a command.
fn refuse_mistyped_command(words: &[OsString]) -> Result<()> {
    let word = words
        .get(1)
        .and_then(|word| word.to_str())
        .unwrap_or_default();
    let is_plain = !word.is_empty() && word.chars().all(char::is_alphabetic);
    let is_command = word == "help" || Command::has_subcommand(word);
    if !is_plain || is_command || std::path::Path::new(word).exists() {
        return Ok(());
    }
    if ["view", "viewer", "show", "open"].contains(&word) {
        bail!("unknown command `{word}`; the viewer needs none: `shadelab INPUT` opens it");
    }
    let program = Arguments::command();
    let commands = program.get_subcommands().map(clap::Command::get_name);
    Err(unknown("command", word, commands))
}
