//! The command line: one file per command, which takes flags, calls the library and prints a table.

mod compare;
mod delete;
mod export;
mod extend;
mod fit;
mod flags;
mod generate;
mod inspect;
mod manual;
mod merge;
mod network_file;
mod predict;
mod query;
mod randomise;
mod report;
mod reproduce;
mod resume;
mod run;
mod runs;
mod signals;
mod summary;
mod terminal;
mod values;

use crate::{Database, Error};
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};
use std::{io, path::PathBuf, process::ExitCode};

/// Sample, measure and test uncorrelated random networks (Burda and Krzywicki, Phys. Rev. E 67, 046118)
#[derive(Parser)]
#[command(name = "minifield", version, term_width = 110, after_help = example("reproduce --preset quick"))]
struct Cli {
    /// The database
    #[arg(long, global = true, value_name = "FILE", default_value = Database::DEFAULT_PATH, display_order = 900)]
    db: PathBuf,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Reproduce(reproduce::Args),
    Run(run::Args),
    Resume(resume::Args),
    Extend(extend::Args),
    Runs(runs::Args),
    Summary(summary::Args),
    Query(query::Args),
    Fit(fit::Args),
    Predict(predict::Args),
    Report(report::Args),
    Export(export::Args),
    Generate(generate::Args),
    Inspect(inspect::Args),
    Compare(compare::Args),
    Randomise(randomise::Args),
    Merge(merge::Args),
    Delete(delete::Args),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// The end of a command's help.
fn example(arguments: &str) -> String {
    format!("Example:\n  minifield {arguments}")
}

/// Puts the command's example under an error about a stray or missing argument, unless clap has a tip of its own.
fn with_example(mut error: clap::Error) -> clap::Error {
    let has_tip = error.get(ContextKind::SuggestedArg).is_some();
    if matches!(error.kind(), ErrorKind::UnknownArgument | ErrorKind::MissingRequiredArgument) && !has_tip {
        let root = Cli::command();
        let command = std::env::args_os().fold(&root, |command, word| command.find_subcommand(word).unwrap_or(command));
        let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        let tip = format!("an example is: {}", help.lines().last().unwrap_or_default().trim());
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

/// Runs the program, and returns its exit status.
pub fn main() -> ExitCode {
    let Cli { db, command } = Cli::try_parse().unwrap_or_else(|error| with_example(error).exit());
    let db = Database::new(db);
    signals::survive_file_size_limit();
    let outcome = match command {
        Command::Reproduce(args) => args.run(&db),
        Command::Run(args) => args.run(&db),
        Command::Resume(args) => args.run(&db),
        Command::Extend(args) => args.run(&db),
        Command::Runs(args) => args.run(&db),
        Command::Summary(args) => args.run(&db),
        Command::Query(args) => args.run(&db),
        Command::Fit(args) => args.run(&db),
        Command::Predict(args) => args.run(),
        Command::Report(args) => args.run(&db),
        Command::Export(args) => args.run(&db),
        Command::Generate(args) => args.run(),
        Command::Inspect(args) => args.run(),
        Command::Compare(args) => args.run(),
        Command::Randomise(args) => args.run(),
        Command::Merge(args) => args.run(&db),
        Command::Delete(args) => args.run(&db),
        Command::Completions(args) => args.run(),
        Command::Man(args) => args.run(),
    };
    outcome.map_or_else(|error| explain(&error), |()| ExitCode::SUCCESS)
}

/// Says what went wrong. The status is 2 for a wrong call or unusable input.
fn explain(error: &Error) -> ExitCode {
    use io::ErrorKind::{AlreadyExists, BrokenPipe, InvalidFilename, IsADirectory, NotADirectory, NotFound};
    let status = match error {
        Error::Io(BrokenPipe, _) => return ExitCode::SUCCESS,
        Error::Interrupted(message) => {
            terminal::say(message);
            return ExitCode::from(128 + signals::received().unwrap_or(0));
        }
        Error::Invalid(_) | Error::Impossible(_) | Error::Unreachable(_) | Error::TooLarge(_) => 2,
        Error::Io(NotFound | NotADirectory | IsADirectory | AlreadyExists | InvalidFilename, _) => 2,
        Error::Io(..) | Error::Failed(_) => 1,
    };
    terminal::say(format_args!("error: {error}"));
    ExitCode::from(status)
}
