//! `minifield resume`.

use super::flags::{Chosen, Output};
use super::{example, resources::ResourceFlags, sampling, signals::Stop, terminal};
use crate::failure::Outcome;
use crate::store::{Status, Store};
use std::path::Path;

/// Finish every interrupted run, with the same rows as if it had never stopped
#[derive(clap::Args)]
#[command(after_help = example("resume"))]
pub(super) struct Args {
    #[command(flatten)]
    chosen: Chosen,
    /// Also sample the chains that were left to other shards
    #[arg(long)]
    missing: bool,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Path) -> Outcome {
        let stop = Stop::listen()?;
        let store = Store::change(db)?;
        let mut runs = store.chosen_runs(&self.chosen.ids)?;
        let partial = runs.iter().filter(|run| run.status == Status::Partial).count();
        runs.retain(|run| run.status == Status::Unfinished || (self.missing && run.status == Status::Partial));
        if runs.is_empty() {
            let elsewhere = format!(
                "; {partial} runs lack chains of other shards, which `merge` adds or `resume --missing` samples"
            );
            terminal::note([format!("nothing to resume{}", if partial > 0 { &elsewhere } else { "" })]);
            return self.output.print(&crate::analysis::summary_table(&[]));
        }
        let resources = self.resources.fitting(runs.iter().map(|run| &run.plan))?;
        if self.missing {
            store.adopt_missing(&runs)?;
        }
        sampling::finish_and_summarise(
            &store,
            &runs.iter().map(|run| run.id).collect::<Vec<_>>(),
            resources,
            stop,
            &self.output,
        )
    }
}
