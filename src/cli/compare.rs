//! `minifield compare`.

use super::flags::{self, Force, Output, ResourceFlags, SeedFlag, ShardFlag};
use super::network_file::Inputs;
use super::place_flags::PlaceFlags;
use super::terminal::Terminal;
use super::{help::example, values};
use crate::api::{CompareOptions, Copies, Database, Destination, Network, limits};
use crate::api::{compare::answer, findings::Answer};
use crate::error::{Result, invalid};
use crate::formats::names_in;
use crate::null::Null;
use crate::observable::Per;
use std::path::PathBuf;

/// Test networks against null models
#[derive(clap::Args)]
#[command(after_help = example("compare graph.gml --samples 100 --out graph-report"))]
pub(super) struct Args {
    /// The null model; repeatable [default: degrees and ensemble, with groups for --groups, strengths for --weighted and lengths for places]
    #[arg(long, value_delimiter = ',', value_parser = flags::choice::<Null>())]
    null: Vec<Null>,
    /// A null of your own: a folder with one copy in each file, or a stack; repeatable. Without --null, only these are used
    #[arg(long, value_name = "PATH")]
    copies: Vec<PathBuf>,
    /// Independent graphs from each null; the least p is 2/(S + 1) [default: 200; 1000 by node or pair; all your own copies]
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = values::within(limits::SAMPLES))]
    samples: Option<usize>,
    /// Only connected graphs
    #[arg(long)]
    connected: bool,
    /// Measure only these, as in triangles,path_length. A wrong name lists all that suit the network [default: the cheap ones]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    statistics: Option<Vec<String>>,
    /// What a row is about
    #[arg(long, default_value = "network", value_parser = flags::choice::<Per>())]
    per: Per,
    /// Test only these nodes, one name a line, or the pairs among them
    #[arg(long, value_name = "FILE")]
    only: Option<PathBuf>,
    /// Write the pairs that stand out above their mean as a network; the extension picks the format
    #[arg(long, value_name = "FILE")]
    backbone: Option<PathBuf>,
    /// The k of the rich clubs, as in 10,20 or 5..40:5 [default: each network's own]
    #[arg(long, value_name = "LIST", value_parser = values::degree_list)]
    club_degrees: Option<::std::vec::Vec<u32>>,
    /// The bins of the lengths null [default: 10]
    #[arg(long, value_name = "K")]
    length_bins: Option<usize>,
    /// The ensemble's weights, written as for `run` [default: fitted to the network]
    #[arg(long, value_name = "SPEC")]
    weights: Option<String>,
    /// Also write a report into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    seed: SeedFlag,
    #[command(flatten)]
    shard: ShardFlag,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    places: PlaceFlags,
}

impl Args {
    /// `db` is the database that the user has named, if any.
    pub fn run(self, db: Option<&Database>) -> Result {
        if db.is_none() && self.shard.shard.is_some() {
            return invalid("a shard needs a database of its own; name one with --db");
        }
        let mut copies = Vec::new();
        for folder in &self.copies {
            copies.push(Copies::in_folder(folder, &self.inputs.options())?.at_most(self.samples.unwrap_or(usize::MAX)));
        }
        let options = CompareOptions {
            copies,
            nulls: self.null,
            samples: self.samples.unwrap_or(CompareOptions::for_each(self.per).samples),
            connected: self.connected,
            statistics: self.statistics,
            own_statistics: Vec::new(),
            weights: self.weights.as_deref().map(str::parse).transpose()?,
            report: self.out,
            force: self.force.force,
            seed: self.seed.seed,
            resources: self.resources.get(),
            length_bins: self.length_bins,
            per: self.per,
            only: self.only.as_deref().map(names_in).transpose()?,
            backbone: self.backbone.map(|path| Destination::new(path, None)).transpose()?,
            club_degrees: self.club_degrees.unwrap_or_default(),
        };
        let networks = self.places.give(self.inputs.read(options.resources.memory)?)?;
        let networks: Vec<&Network> = networks.iter().collect();
        let monitor = &mut Terminal::heeding_signals();
        let Answer { findings, failure } = match db {
            Some(db) => db.answer(&networks, &options, self.shard.shard, monitor)?,
            None => answer(&networks, &options, monitor)?,
        };
        self.output.print_findings(&findings)?;
        failure.map_or(Ok(()), Err)
    }
}
