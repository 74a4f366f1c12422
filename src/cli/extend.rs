//! `minifield extend`.

use super::flags::{LengthFlags, Output};
use super::{example, resources::ResourceFlags, sampling, signals::Stop};
use crate::failure::{Outcome, usage};
use crate::sample::Length;
use crate::store::{Run, Store};
use std::path::Path;

/// Lengthen runs: their chains go on from where they ended
#[derive(clap::Args)]
#[command(after_help = example("extend --run 1 --sweeps 10000"), mut_group("length", |group| group.required(true)))]
#[command(mut_arg("sweeps", |arg| arg.help("The new number of measured sweeps per chain, in all")))]
pub(super) struct Args {
    /// The run; repeat it, or separate ids with commas
    #[arg(long = "run", value_name = "ID", required = true, value_delimiter = ',')]
    ids: Vec<i64>,
    #[command(flatten)]
    length: LengthFlags,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Path) -> Outcome {
        let stop = Stop::listen()?;
        let store = Store::change(db)?;
        let (runs, length) = (store.chosen_runs(&self.ids)?, self.length.get());
        runs.iter().try_for_each(|run| check(run, length))?;
        let resources = self.resources.fitting(runs.iter().map(|run| &run.plan))?;
        store.lengthen(&runs, length)?;
        sampling::finish_and_summarise(&store, &self.ids, resources, stop, &self.output)
    }
}

/// Refuses a length that the run is already past.
fn check(run: &Run, length: Length) -> Outcome {
    let longest = run.chains.iter().map(|chain| chain.measured()).chain(run.plan.length.sweeps()).max().unwrap_or(0);
    match (length, run.plan.length) {
        (Length::Sweeps(sweeps), _) if sweeps < longest => usage(format!(
            "{run} already has {longest} sweeps a chain; --sweeps is the new total, so give more than that"
        )),
        (Length::Precision(new), Length::Precision(old)) if new > old => {
            usage(format!("{run} already has --precision {old}; give a smaller one"))
        }
        _ => Ok(()),
    }
}
