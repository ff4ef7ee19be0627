//! `shadelab generate`

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Status, terminal};
use crate::error::Result;
use crate::gallery;
use crate::scene::KIND;
use crate::settings::schema;

/// Print shell completions, the man page, or the description of scene files
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  shadelab generate completions bash > ~/.local/share/bash-completion/completions/shadelab
  shadelab generate man > shadelab.1
  shadelab generate schema > scene.schema.json")]
pub struct Arguments {
    #[command(subcommand)]
    what: What,
}

// What `generate` can print.
#[derive(clap::Subcommand)]
enum What {
    /// Completions for a shell
    Completions { shell: Shell },
    /// The man page, in roff
    Man,
    /// A JSON Schema for scene files, which gives editors completion
    Schema,
    /// Every key of a scene file, in Markdown
    Keys,
    /// Every mistake that can be drawn and diagnosed, in Markdown
    Mistakes,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let mut command = super::Arguments::command();
    let mut bytes = Vec::new();
    match arguments.what {
        What::Completions { shell } => {
            clap_complete::generate(shell, &mut command, "shadelab", &mut bytes)
        }
        What::Man => man_page(command, &mut bytes)?,
        What::Keys => {
            let preface = "# Scene keys\n\nMade by `shadelab generate keys`. [Scene files](scenes.md) says how they work together.\n";
            bytes = (preface.to_owned() + &schema::markdown(&KIND)).into_bytes();
        }
        What::Mistakes => bytes = gallery::markdown().into_bytes(),
        What::Schema => {
            let mut schema = schema::json_schema(&KIND);
            schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
            schema["title"] = "shadelab scene".into();
            terminal::print_json(&schema)?;
        }
    }
    terminal::write(&bytes).map(|()| Status::Done)
}

/// One page, with a section for each command.
fn man_page(mut command: clap::Command, page: &mut Vec<u8>) -> std::io::Result<()> {
    command = command.disable_help_subcommand(true);
    command.build();
    let man = clap_mangen::Man::new(command.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    for command in std::iter::once(&command).chain(command.get_subcommands()) {
        let man = clap_mangen::Man::new(command.clone());
        let mut part = Vec::new();
        man.render_synopsis_section(&mut part)?;
        man.render_description_section(&mut part)?;
        man.render_options_section(&mut part)?;
        man.render_extra_section(&mut part)?;
        // Each command is a section, so its own headings go one level down.
        let sections = String::from_utf8_lossy(&part)
            .replace(".SH", ".SS")
            .replace(".SS EXTRA", ".PP");
        page.extend(format!(".SH {}\n{sections}", command.get_name().to_uppercase()).bytes());
    }
    Ok(())
}
