//! Multigraphs and trees whose degrees are drawn exactly: the nodes are halved again and again, and the ends are shared
//! between the halves by the weight of each sum. It has no phases to cross, but its tables cost the square of 2L.

use super::balls_in_boxes::random_links;
use super::interface::{Activity, Kernel};
use crate::graph::DegreeCounts;
use crate::model::{Ensemble, Histogram, Model};
use crate::random::{Rng, unit};
use crate::sample::checkpoint::Writer;
use crate::theory::{Boxes, Setting, convolved};
use rand::Rng as _;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// With more ends to share than this, beyond the least degree's, the tables take over a second.
const MOST_SPARE_ENDS: u64 = 1 << 14;
/// A lower chance of the sum 2L may have lost terms to underflow.
const TRUSTED: f64 = 1e-120;

pub(super) struct ExactBoxes {
    is_tree: bool,
    boxes: Boxes,
    /// By number of nodes: the chance of each sum of their degrees.
    sums: BTreeMap<u64, Vec<f64>>,
    histogram: Histogram,
}

impl ExactBoxes {
    /// `None` if the tables would take too long, or cannot be trusted.
    pub fn new(model: &Model, histogram: Histogram) -> Option<Self> {
        let spare = model.ends() - model.nodes() as u64 * u64::from(model.support().min);
        let boxes = (spare <= MOST_SPARE_ENDS).then(|| Boxes::new(&Setting::of(model)).ok())??;
        if boxes.total as u64 > 4 * MOST_SPARE_ENDS {
            return None;
        }
        let sums = BTreeMap::from([(1, boxes.p.clone())]);
        let mut kernel = Self { is_tree: model.ensemble() == Ensemble::Tree, boxes, sums, histogram };
        kernel.tabulate(kernel.boxes.nodes);
        (*kernel.sums[&kernel.boxes.nodes].get(kernel.boxes.total)? > TRUSTED).then_some(kernel)
    }

    fn tabulate(&mut self, nodes: u64) {
        if !self.sums.contains_key(&nodes) {
            let [first, second] = halves(nodes);
            self.tabulate(first);
            self.tabulate(second);
            self.sums.insert(nodes, convolved(&self.sums[&first], &self.sums[&second], self.boxes.total + 1));
        }
    }

    fn share(&self, nodes: u64, ends: usize, degrees: &mut DegreeCounts, rng: &mut Rng) {
        if nodes == 1 || ends == 0 {
            return degrees.add_many(self.boxes.least + ends as u32, nodes as u32);
        }
        let [first, second] = halves(nodes);
        let (here, there) = (&self.sums[&first], &self.sums[&second]);
        let (mut left, mut taken) = (unit(rng.next_u64()) * self.sums[&nodes][ends], 0);
        for share in (ends + 1).saturating_sub(there.len())..here.len().min(ends + 1) {
            let weight = here[share] * there[ends - share];
            if weight > 0.0 {
                (left, taken) = (left - weight, share);
                if left < 0.0 {
                    break;
                }
            }
        }
        self.share(first, taken, degrees, rng);
        self.share(second, ends - taken, degrees, rng);
    }
}

/// The first is a power of two, so that few tables serve.
fn halves(nodes: u64) -> [u64; 2] {
    let first = nodes.next_power_of_two() / 2;
    [first, nodes - first]
}

impl Kernel for ExactBoxes {
    fn sweep(&mut self, rng: &mut Rng) -> Activity {
        let mut degrees = DegreeCounts::of([]);
        self.share(self.boxes.nodes, self.boxes.total, &mut degrees, rng);
        self.histogram = degrees.histogram();
        Activity { acceptance: None, accepted: None }
    }

    fn return_to(&mut self, degrees: Histogram) {
        self.histogram = degrees;
    }

    fn histogram(&self) -> Histogram {
        self.histogram.clone()
    }

    fn links(&self, rng: &mut Rng) -> Cow<'_, [[u32; 2]]> {
        Cow::Owned(random_links(&self.histogram, self.is_tree, rng))
    }

    fn save(&self, out: &mut Writer) {
        out.put("histogram", &self.histogram);
    }
}
