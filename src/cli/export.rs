//! `minifield export`.

use super::network_file::{Destination, write_graph};
use super::{example, terminal};
use crate::failure::{Outcome, usage};
use crate::store::Store;
use std::path::Path;

/// Write a stored graph to a network file
#[derive(clap::Args)]
#[command(after_help = example("export --run 1 --out graph.graphml"))]
pub(super) struct Args {
    /// The run
    #[arg(long, value_name = "ID")]
    run: i64,
    /// The chain, from 0 [default: the first]
    #[arg(long, value_name = "C")]
    chain: Option<u32>,
    /// The sweep, as the snapshots table lists it [default: the latest]
    #[arg(long, value_name = "S")]
    sweep: Option<i64>,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub fn run(self, db: &Path) -> Outcome {
        let (format, out) = (self.destination.check()?, &self.destination.out);
        let store = Store::read(db)?;
        if crate::files::are_same(db, out) {
            return usage("--out names the database itself");
        }
        let run = store.run(self.run)?;
        let Some(snapshot) = store.snapshot(&run, self.chain, self.sweep)? else {
            return usage(format!(
                "{run} is {}, and has no such snapshot; to list them: minifield query \"SELECT run_id, chain, sweep FROM snapshots\"",
                run.status
            ));
        };
        terminal::note(write_graph(
            &snapshot.graph,
            &run.plan,
            &format!("chain {}, sweep {}", snapshot.chain, snapshot.sweep),
            out,
            format,
        )?);
        Ok(())
    }
}
