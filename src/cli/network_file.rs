//! The network files that commands read and write, with their flags.

use super::{flags::choice, terminal::Terminal};
use crate::api::{Destination, Network};
use crate::error::Result;
use crate::formats::{Combine, DecimalMark, Format, Naming, ReadOptions};
use crate::text::Delimiter;
use std::path::PathBuf;

/// A network file to read.
#[derive(clap::Args)]
pub(super) struct Input {
    /// A network file of any format below, gzipped or not, or a .xlsx, .ods, .npy, .npz or .mat file; - for standard input
    file: PathBuf,
    #[command(flatten)]
    flags: ReadFlags,
}

/// Several of them, read alike.
#[derive(clap::Args)]
pub(super) struct Inputs {
    /// Network files of any format below, gzipped or not, or .xlsx, .ods, .npy, .npz or .mat files; - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    flags: ReadFlags,
}

#[derive(clap::Args)]
struct ReadFlags {
    /// The file's format [default: told from the content]
    #[arg(long, value_name = "FORMAT", value_parser = choice::<Format>())]
    input_format: Option<Format>,
    /// Keep the links' directions, and every in- and out-degree
    #[arg(long)]
    directed: bool,
    /// The two columns are two kinds of node [default: if the file declares two modes]
    #[arg(long)]
    bipartite: bool,
    /// One of the file's networks, by name or by number from 1: a variable, a layer of a stack, or a network or relation of
    /// Pajek; both as in sc:2
    #[arg(long, value_name = "NAME")]
    network: Option<String>,
    /// The sheet of a workbook, by name or by number from 1 [default: the first visible one]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Drop the links with an end that is one of these marks, as in NA,-; an empty list says that all are names
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    missing: Option<String>,
    #[command(flatten)]
    attributes: AttributeFlags,
    #[command(flatten)]
    layout: LayoutFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Link weights and groups")]
struct AttributeFlags {
    /// Keep the link weights: a matrix's entries, the attribute or column `weight`, or the only other one of numbers
    #[arg(long)]
    weighted: bool,
    /// The column (a name, or a number from 1) or attribute that holds them; implies --weighted
    #[arg(long, value_name = "NAME")]
    link_weights: Option<String>,
    /// Keep only the links whose weight is above X
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    threshold: Option<f64>,
    /// Keep the heaviest links, up to this share of all pairs
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    density: Option<f64>,
    /// How the link weights of repeats, and of the two directions, become one [default: they add, but two equal directions
    /// count once]
    #[arg(long, value_name = "HOW", value_parser = choice::<Combine>())]
    combine: Option<Combine>,
    /// The node attribute that holds each node's group, or a file with the columns node and group
    #[arg(long, value_name = "NAME")]
    groups: Option<String>,
    /// A table with a row for each node, its name first; its columns become node attributes
    #[arg(long, value_name = "FILE")]
    node_table: Option<PathBuf>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Edge lists and CSV")]
struct LayoutFlags {
    /// What separates the columns [default: told from the content]
    #[arg(long, value_parser = choice::<Delimiter>())]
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
    /// Whether 1 and 1.0 are one node [default: a file that has both is refused]
    #[arg(long, value_parser = choice::<Naming>())]
    names: Option<Naming>,
    /// What marks the decimals; the other mark then stands for thousands [default: told from the numbers]
    #[arg(long, value_name = "MARK", value_parser = choice::<DecimalMark>())]
    decimal: Option<DecimalMark>,
}

fn two_columns(text: &str) -> Result<[String; 2], String> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [a, b] if a != b && ![a, b].iter().any(|column| ["", "0"].contains(column)) => Ok([a.into(), b.into()]),
        _ => Err("give two different columns, as in `From,To` or `2,3`".into()),
    }
}

impl Input {
    /// Reads the file, and says what was done to it.
    pub fn read(&self, memory: Option<u64>) -> Result<Network> {
        Network::read(&self.file, &ReadOptions { memory, ..self.flags.get() }, &mut Terminal::default())
    }
}

impl Inputs {
    pub fn options(&self) -> ReadOptions {
        self.flags.get()
    }

    /// `memory` is what all of them may take.
    pub fn read(&self, memory: Option<u64>) -> Result<Vec<Network>> {
        Network::read_all(&self.files, &ReadOptions { memory, ..self.flags.get() }, &mut Terminal::default())
    }
}

impl ReadFlags {
    fn get(&self) -> ReadOptions {
        let LayoutFlags { delimiter, header, ref columns, skip_lines, no_comments, names, decimal } = self.layout;
        let marks =
            |list: &String| list.split(',').map(str::trim).filter(|mark| !mark.is_empty()).map(Into::into).collect();
        ReadOptions {
            format: self.input_format,
            delimiter,
            header,
            columns: columns.clone(),
            names,
            network: self.network.clone(),
            directed: self.directed,
            bipartite: self.bipartite,
            weighted: self.attributes.weighted,
            link_weights: self.attributes.link_weights.clone(),
            threshold: self.attributes.threshold,
            groups: self.attributes.groups.clone(),
            node_table: self.attributes.node_table.clone(),
            sheet: self.sheet.clone(),
            density: self.attributes.density,
            combine: self.attributes.combine,
            missing: self.missing.as_ref().map(marks),
            memory: None,
            decimal,
            skip_lines,
            no_comments,
        }
    }
}

/// A network file to write.
#[derive(clap::Args)]
pub(super) struct DestinationFlags {
    /// The file; its extension picks the format (.txt, .csv, .graphml, .gml, .net, .mtx, .gexf, .json, each also with .gz); - for standard output
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The format, whatever the extension
    #[arg(long, value_name = "FORMAT", value_parser = choice::<Format>(), alias = "format")]
    output_format: Option<Format>,
}

impl DestinationFlags {
    pub fn get(&self) -> Result<Destination> {
        Destination::new(&self.out, self.output_format)
    }
}
