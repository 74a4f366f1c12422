//! The trade: two nodes of a simple graph pool the link ends that either could hold, and deal them again. It is the
//! Curveball trade, with a heat bath for the two degrees.
//!
//! `rates.rs` picks the nodes, `heat_bath.rs` draws their degrees and has the equation, and `exchange.rs` deals the ends.
//!
//! The two ways to give the two hands to the two nodes lead to the same graph up to labels. The larger hand
//! always goes to the node that had the larger degree, which moves the fewest ends. So the chain samples
//! shapes, and a graph gets fresh random labels on its way out.

mod exchange;
mod heat_bath;
mod rates;

use super::interface::Move;
use crate::graph::Wiring;
use crate::model::{Model, Support};
use crate::random::Rng;
use crate::sample::checkpoint::{Sections, Writer};
use exchange::Exchange;
use rates::Rates;

pub(super) struct Trade {
    /// The degrees that a node may take.
    support: Support,
    rates: Rates,
    exchange: Exchange,
}

pub(super) fn new(model: &Model, graph: &Wiring) -> Trade {
    Trade {
        support: model.support().clone(),
        rates: Rates::new(graph, model.support()),
        exchange: Exchange::new(model),
    }
}

impl Move for Trade {
    fn sweep(&mut self, graph: &mut Wiring, rng: &mut Rng) -> Option<f64> {
        self.exchange.run(graph, &self.rates, rng);
        None
    }

    fn learn(&mut self, graph: &Wiring, retune: bool) {
        self.rates.learn(graph, &self.support, retune);
    }

    fn save(&self, out: &mut Writer) {
        self.rates.save(out);
    }

    fn restore(&mut self, saved: &Sections) {
        if let Some(rates) = Rates::restore(saved) {
            self.rates = rates;
        }
    }
}
