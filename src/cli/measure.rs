//! `minifield measure`.

use super::flags::{Chosen, Output, ResourceFlags};
use super::{help::example, terminal::Terminal, values};
use crate::api::{Database, MeasureOptions};
use crate::error::Result;
use std::time::Duration;

/// Measure the stored graphs, or derive a quantity from the sweeps, and store the result
#[derive(clap::Args)]
#[command(after_help = example("measure --statistics max_core --derived 'chi=variance(max_degree)/nodes'"))]
#[command(group = clap::ArgGroup::new("what").required(true).multiple(true))]
pub(super) struct Args {
    /// Statistics of the stored graphs, by the names that `compare` knows, as in max_core,distances
    #[arg(long, group = "what", value_name = "LIST", value_delimiter = ',')]
    statistics: Vec<String>,
    /// An SQL aggregate over each run's measured sweeps, which may use nodes, links and any measured statistic; repeatable
    #[arg(long, group = "what", value_name = "NAME=AGGREGATE", value_parser = values::definition)]
    derived: Vec<(String, String)>,
    #[command(flatten)]
    chosen: Chosen,
    /// Give up one aggregate of one run after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = values::between(1, 1_000_000))]
    timeout: usize,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        let options = MeasureOptions {
            runs: self.chosen.get(),
            statistics: self.statistics,
            own_statistics: Vec::new(),
            derived: self.derived,
            timeout: Duration::from_secs(self.timeout as u64),
            resources: self.resources.get(),
        };
        self.output.print(&db.measure_and_store(&options, &mut Terminal::heeding_signals())?)
    }
}
