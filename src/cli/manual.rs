//! `minifield completions` and `minifield man`, both made from the flags' own descriptions.

use super::help::example;
use crate::error::{Error, Result};
use std::io::{self, Write};
use std::path::PathBuf;

/// Print the completion script of a shell
#[derive(clap::Args)]
#[command(after_help = example("completions bash"))]
pub(super) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, mut command_line: clap::Command) -> Result {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command_line, "minifield", &mut script);
        io::stdout().write_all(&script).map_err(Error::in_output)
    }
}

/// Print the man page, or write one for every command
#[derive(clap::Args)]
#[command(after_help = example("man --out man1"))]
pub(super) struct Man {
    /// The folder for all the pages
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Man {
    pub fn run(self, command_line: clap::Command) -> Result {
        let Some(folder) = self.out else {
            return clap_mangen::Man::new(command_line).render(&mut io::stdout()).map_err(Error::in_output);
        };
        crate::files::make_folder(&folder)?;
        clap_mangen::generate_to(command_line, &folder).map_err(|error| Error::writing(&folder, &error))
    }
}
