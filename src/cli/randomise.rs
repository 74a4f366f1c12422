//! `minifield randomise`.

use super::flags::{ResourceFlags, SeedFlag, choice};
use super::network_file::{DestinationFlags, Input};
use super::place_flags::PlaceFlags;
use super::{help::example, terminal::Terminal, values};
use crate::api::{RandomiseOptions, limits};
use crate::error::Result;
use crate::null::Null;

/// Write independent random copies of a network, in which every node keeps its name and its degree
#[derive(clap::Args)]
#[command(visible_alias = "randomize", after_help = example("randomise graph.gml --count 10 --out copies/graph.csv"))]
pub(super) struct Args {
    #[command(flatten)]
    destination: DestinationFlags,
    /// The number of copies; several are numbered, as in graph-01.csv
    #[arg(long, value_name = "K", default_value = "1", allow_negative_numbers = true, value_parser = values::within(limits::GRAPHS))]
    count: usize,
    /// What the copies keep; any but ensemble
    #[arg(long, value_name = "NAME", default_value = "degrees", value_parser = choice::<Null>())]
    null: Null,
    /// Only connected graphs
    #[arg(long)]
    connected: bool,
    /// The most random graphs with these degrees whose mean assortativity is R
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    assortativity: Option<f64>,
    /// The bins of the lengths null [default: 10]
    #[arg(long, value_name = "K")]
    length_bins: Option<usize>,
    #[command(flatten)]
    seed: SeedFlag,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    places: PlaceFlags,
}

impl Args {
    pub fn run(self) -> Result {
        let out = self.destination.get()?;
        let options = RandomiseOptions {
            count: self.count,
            null: self.null,
            connected: self.connected,
            assortativity: self.assortativity,
            seed: self.seed.seed,
            resources: self.resources.get(),
            length_bins: self.length_bins,
        };
        self.places.give(vec![self.input.read(options.resources.memory)?])?[0].write_randomised(
            &out,
            &options,
            &mut Terminal::heeding_signals(),
        )
    }
}
