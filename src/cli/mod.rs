//! The command line: one file per command, which takes flags, calls the library and prints a table.

mod check;
mod compare;
mod comparisons;
mod delete;
mod export;
mod extend;
mod fit;
mod flags;
mod generate;
mod help;
mod inspect;
mod manual;
mod measure;
mod merge;
mod network_file;
mod place_flags;
mod plot;
mod predict;
mod query;
mod randomise;
mod report;
mod reproduce;
mod resume;
mod run;
mod runs;
mod signals;
mod statement;
mod summary;
pub(crate) mod terminal;
pub(crate) mod values;

use crate::api::Database;
use crate::error::Error;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use help::example;
use std::{ffi::OsString, io, path::PathBuf, time::Duration};

/// Sample, measure and test uncorrelated random networks (Burda and Krzywicki, Phys. Rev. E 67, 046118)
#[derive(Parser)]
#[command(name = "minifield", version, term_width = 110, after_help = example("reproduce --preset quick"))]
struct Cli {
    #[command(flatten)]
    database: DatabaseFlags,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Args)]
struct DatabaseFlags {
    /// The database [default: minifield.db; `compare` stores only in one that is named]
    #[arg(long, global = true, value_name = "FILE", display_order = 900)]
    db: Option<PathBuf>,
    /// How long to wait for another program that has the database open
    #[arg(long, global = true, value_name = "SECONDS", default_value_t = Database::PATIENCE.as_secs() as usize, value_parser = values::between(0, 1_000_000), display_order = 901)]
    wait: usize,
    /// For a file system without locks: one command at a time may use the database
    #[arg(long, global = true, display_order = 902)]
    no_locks: bool,
}

impl DatabaseFlags {
    fn get(self) -> Database {
        let db = Database::new(self.db.unwrap_or(Database::DEFAULT_PATH.into()))
            .waiting(Duration::from_secs(self.wait as u64));
        if self.no_locks { db.without_locks() } else { db }
    }
}

/// These accept the database's flags, so that a script can give them to every command, but do not list them.
const WITHOUT_DATABASE: [&str; 6] = ["predict", "generate", "inspect", "randomise", "completions", "man"];

/// The whole command line, as it is parsed and shown.
fn command_line() -> clap::Command {
    let mut root = Cli::command();
    let hidden: Vec<_> =
        root.get_arguments().filter(|flag| flag.is_global_set()).map(|flag| flag.clone().hide(true)).collect();
    for name in WITHOUT_DATABASE {
        root = root.mut_subcommand(name, |command| command.args(&hidden));
    }
    ignoring_case(root)
}

/// Lets every choice of a command and of its subcommands be written in any letter case.
fn ignoring_case(command: clap::Command) -> clap::Command {
    let relaxed = |flag: clap::Arg| {
        let has_choices = flag.get_action().takes_values() && !flag.get_possible_values().is_empty();
        flag.ignore_case(has_choices)
    };
    command.mut_args(relaxed).mut_subcommands(ignoring_case)
}

#[derive(Subcommand)]
enum Command {
    Reproduce(reproduce::Args),
    Run(run::Args),
    Resume(resume::Args),
    Extend(extend::Args),
    Measure(measure::Args),
    Runs(runs::Args),
    Summary(summary::Args),
    Query(query::Args),
    Fit(fit::Args),
    Plot(plot::Args),
    Predict(predict::Args),
    Report(report::Args),
    Export(export::Args),
    Generate(generate::Args),
    Inspect(inspect::Args),
    Compare(compare::Args),
    Comparisons(comparisons::Args),
    Randomise(randomise::Args),
    Merge(merge::Args),
    Delete(delete::Args),
    Check(check::Args),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// Puts the command's example under an error about a stray or missing argument, unless clap has a tip of its own.
fn with_example(mut error: clap::Error, words: &[OsString]) -> clap::Error {
    let has_tip = error.get(ContextKind::SuggestedArg).is_some();
    if matches!(error.kind(), ErrorKind::UnknownArgument | ErrorKind::MissingRequiredArgument) && !has_tip {
        let root = Cli::command();
        let command = words.iter().fold(&root, |command, word| command.find_subcommand(word).unwrap_or(command));
        let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        let tip = format!("an example is: {}", help.lines().last().unwrap_or_default().trim());
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

/// Runs the program on these words, its own name first, and returns its exit status.
pub fn main(words: &[OsString]) -> u8 {
    let parsed = command_line().try_get_matches_from(words).and_then(|matches| Cli::from_arg_matches(&matches));
    let Cli { database, command } = match parsed {
        Ok(cli) => cli,
        Err(error) => {
            let error = with_example(error, words);
            _ = error.print();
            return error.exit_code() as u8;
        }
    };
    let is_named = database.db.is_some();
    let db = database.get();
    signals::survive_file_size_limit();
    let outcome = match command {
        Command::Reproduce(args) => args.run(&db),
        Command::Run(args) => args.run(&db),
        Command::Resume(args) => args.run(&db),
        Command::Extend(args) => args.run(&db),
        Command::Measure(args) => args.run(&db),
        Command::Plot(args) => args.run(&db),
        Command::Runs(args) => args.run(&db),
        Command::Summary(args) => args.run(&db),
        Command::Query(args) => args.run(&db),
        Command::Fit(args) => args.run(&db),
        Command::Predict(args) => args.run(),
        Command::Report(args) => args.run(&db),
        Command::Export(args) => args.run(&db),
        Command::Generate(args) => args.run(),
        Command::Inspect(args) => args.run(),
        Command::Compare(args) => args.run(is_named.then_some(&db)),
        Command::Comparisons(args) => args.run(&db),
        Command::Randomise(args) => args.run(),
        Command::Merge(args) => args.run(&db),
        Command::Delete(args) => args.run(&db),
        Command::Check(args) => args.run(&db),
        Command::Completions(args) => args.run(command_line()),
        Command::Man(args) => args.run(command_line()),
    };
    outcome.map_or_else(|error| explain(&error), |()| 0)
}

/// Says what went wrong. The status is 2 for a wrong call or unusable input.
fn explain(error: &Error) -> u8 {
    use io::ErrorKind::{AlreadyExists, BrokenPipe, InvalidFilename, IsADirectory, NotADirectory, NotFound};
    let status = match error {
        Error::Io(BrokenPipe, _) => return 0,
        Error::Interrupted(message) => {
            terminal::say(message);
            return 128 + signals::received().unwrap_or(0);
        }
        Error::Invalid(_) | Error::Impossible(_) | Error::Unreachable(_) | Error::TooLarge(_) => 2,
        Error::Io(NotFound | NotADirectory | IsADirectory | AlreadyExists | InvalidFilename, _) => 2,
        Error::Io(..) | Error::Failed(_) => 1,
    };
    terminal::say(format_args!("error: {error}"));
    status
}
