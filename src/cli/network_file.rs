//! The network files that commands read and write, with their flags.

use super::terminal;
use crate::failure::{Outcome, usage};
use crate::formats::{self, Export, Format, Layout, Network};
use crate::sample::Plan;
use crate::text::Delimiter;
use crate::{Ensemble, Graph};
use std::path::{Path, PathBuf};

/// A network file to read.
#[derive(clap::Args)]
pub(super) struct Input {
    /// An edge list, CSV, GraphML, GML, Pajek or Matrix Market file, gzipped or not; - for standard input
    pub file: PathBuf,
    /// The file's format [default: told from the content]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    input_format: Option<Format>,
    #[command(flatten)]
    layout: LayoutFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Edge lists and CSV")]
struct LayoutFlags {
    /// What separates the columns [default: told from the content]
    #[arg(long, ignore_case = true)]
    delimiter: Option<Delimiter>,
    /// Whether the first row names the columns [default: told from the content]
    #[arg(long, value_name = "yes|no", hide_possible_values = true, value_parser = clap::builder::BoolishValueParser::new())]
    header: Option<bool>,
    /// The two columns that hold a link's ends, by name or by number from 1
    #[arg(long, value_name = "A,B", value_parser = two_columns)]
    columns: Option<[String; 2]>,
    /// Pass over this many lines at the top
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    skip_lines: usize,
    /// Read lines that start with # or % as links, not as comments
    #[arg(long)]
    no_comments: bool,
}

fn two_columns(text: &str) -> Result<[String; 2], String> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [a, b] if a != b && ![a, b].iter().any(|column| ["", "0"].contains(column)) => Ok([a.into(), b.into()]),
        _ => Err("give two different columns, as in `From,To` or `2,3`".into()),
    }
}

impl Input {
    /// Reads the file, and says what was done to it.
    pub fn read(&self) -> Outcome<Network> {
        let LayoutFlags { delimiter, header, ref columns, skip_lines, no_comments } = self.layout;
        let layout = Layout { delimiter, header, columns: columns.clone(), skip_lines, no_comments };
        let network = formats::read(&self.file, self.input_format, &layout)?;
        terminal::note(&network.notes);
        terminal::warn(&network.doubts);
        Ok(network)
    }
}

/// A network file to write.
#[derive(clap::Args)]
pub(super) struct Destination {
    /// The file; its extension picks the format (.txt, .csv, .graphml, .gml, .net, .mtx, each also with .gz); - for standard output
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
    /// The format, whatever the extension
    #[arg(long, value_name = "FORMAT", ignore_case = true, alias = "format")]
    output_format: Option<Format>,
}

impl Destination {
    pub fn is_stdout(&self) -> bool {
        self.out == Path::new("-")
    }

    /// The format, once it is clear that the file can be made.
    pub fn check(&self) -> Outcome<Format> {
        let name = self.out.display();
        if self.out.is_dir() || !crate::files::folder_of(&self.out).is_dir() {
            return usage(format!("cannot write {name}: it must be a file in a folder that exists"));
        }
        match self.output_format.or(Format::of_name(&self.out)) {
            Some(format) => Ok(format),
            None if self.is_stdout() => Ok(Format::EdgeList),
            None => usage(format!(
                "the name {name} picks no format; end it in .txt, .csv, .graphml, .gml, .net or .mtx, or give --output-format"
            )),
        }
    }
}

/// Writes a graph of `plan`, and returns a note if the format loses some of it.
pub(super) fn write_graph(
    graph: &Graph,
    plan: &Plan,
    which: &str,
    path: &Path,
    format: Format,
) -> Outcome<Option<String>> {
    let model = &plan.model;
    let origin = format!(
        "minifield {}: ensemble {}, weights {}, nodes {}, links {}, method {}, seed {}, {which}",
        env!("CARGO_PKG_VERSION"),
        model.ensemble(),
        model.weights(),
        model.nodes(),
        model.links(),
        plan.method,
        plan.seed
    );
    Export { graph, origin, is_multi: model.ensemble() == Ensemble::Multi }.write(path, format)?;
    let loses_nodes = !format.keeps_isolated_nodes() && model.support().min == 0 && graph.degrees().contains(&0);
    Ok(loses_nodes.then(|| "an edge list cannot hold the isolated nodes; .graphml, .gml, .net and .mtx can".into()))
}
