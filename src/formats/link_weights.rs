//! From the numbers beside a list of links to its link weights: zeros, missing values, signs and the threshold.
//!
//! Files and Python's objects take the same three steps. [`Listed::into_graph`] decides which rows are links at all,
//! [`make_simple`] combines the repeats, and [`select`] applies the threshold and the density.

use super::options::{Combine, ReadOptions};
use super::remarks::Remarks;
use super::syntax::counted;
use crate::advice::Advice;
use crate::graph::{Graph, Kind, MAX_LINK_WEIGHT, Simplified, retain_links};
use hashbrown::HashSet;

/// The note on link weights that nobody asked for. Python makes a warning of it.
pub const DROPPED_LINK_WEIGHTS: &str = "dropped the link weights (--weighted keeps them)";

/// Where the numbers come from, which decides what a 0 or a missing one means.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub enum Numbers {
    /// There are none.
    #[default]
    Absent,
    /// A matrix's entries other than 0.
    Entries,
    /// A column of a table that is named as link weights.
    WeightColumn,
    /// The only other column of numbers, which may as well be a time.
    OtherColumn,
    /// An attribute of links that the source declares, with any value that it gives to the links without one.
    Attribute(Option<f64>),
}

/// The numbers of a growing list of links.
///
/// Link weights that are not needed cost no memory, unless one is 0, negative or missing.
#[derive(Debug, Clone, Default)]
pub(super) struct Listed {
    pub source: Numbers,
    is_needed: bool,
    /// By link, as far as they are known. NaN is a missing one.
    values: Vec<f64>,
    /// Whether they say more than which links exist.
    pub vary: bool,
}

impl Listed {
    pub fn new(options: &ReadOptions, source: Numbers) -> Self {
        Self { source, is_needed: options.needs_link_weights(), values: Vec::new(), vary: false }
    }

    pub fn of_all(values: Vec<f64>, options: &ReadOptions, source: Numbers) -> Self {
        let mut listed = Self::new(options, source);
        listed.values.reserve_exact(if listed.is_needed { values.len() } else { 0 });
        for (link, value) in values.into_iter().enumerate() {
            listed.set(link, value);
        }
        listed
    }

    #[inline]
    pub fn set(&mut self, link: usize, value: f64) {
        self.vary |= value != 1.0 && value != 0.0 && !value.is_nan();
        if self.is_needed || value <= 0.0 || value.is_nan() {
            if self.values.len() <= link {
                self.values.resize(link + 1, self.unlisted());
            }
            self.values[link] = value;
        }
    }

    fn unlisted(&self) -> f64 {
        if self.is_needed { f64::NAN } else { 1.0 }
    }

    /// The values of all `count` links, unless they are not needed and all positive.
    pub fn of_links(&mut self, count: usize) -> Option<&mut Vec<f64>> {
        if self.source == Numbers::Absent || (!self.is_needed && self.values.is_empty()) {
            return None;
        }
        self.values.resize(count, self.unlisted());
        Some(&mut self.values)
    }

    /// The graph of those `links` that are links, with their weights if those are needed. `in_words` names a link.
    pub fn into_graph(
        mut self,
        nodes: u32,
        mut links: Vec<[u32; 2]>,
        has_mirror_images: bool,
        in_words: impl Fn([u32; 2]) -> String,
        remarks: &mut Remarks,
    ) -> Result<Graph, String> {
        let (source, is_needed) = (self.source, self.is_needed);
        let Some(values) = self.of_links(links.len()) else {
            if is_needed {
                return Err(format!(
                    "found no link weights; name their column or attribute with {link_weights}, or leave out {weighted}, {threshold} and {density}",
                    density = Advice::option("density"),
                    link_weights = Advice::option("link-weights"),
                    weighted = Advice::WEIGHTED,
                    threshold = Advice::option("threshold")
                ));
            }
            return Ok(Graph::new(nodes, links));
        };
        let is_a_column = matches!(source, Numbers::WeightColumn | Numbers::OtherColumn);
        let has_blanks = values.iter().any(|&value| value == 0.0 || value.is_nan());
        let is_matrix = source == Numbers::Entries || (is_a_column && has_blanks && lists_every_pair(&links));

        if is_matrix {
            retain_links(&mut links, values, |[a, b], value| a != b || !value.is_nan());
            warn_of_missing(retain_links(&mut links, values, |_, value| !value.is_nan()), remarks);
        }
        if is_matrix || is_needed || source == Numbers::WeightColumn {
            let zeros = retain_links(&mut links, values, |_, value| value != 0.0);
            remarks.notes.extend((zeros > 0).then(|| format!("dropped {} with the value 0", counted(zeros, "link"))));
        } else {
            warn_of_zeros(values.iter().filter(|&&value| value == 0.0).count(), is_a_column, remarks);
        }
        if !is_needed {
            let negative = links.iter().zip(values).filter(|([a, b], value)| **value < 0.0 && a != b);
            let pair = |&[a, b]: &[u32; 2]| if has_mirror_images { [a.min(b), a.max(b)] } else { [a, b] };
            warn_of_negative(negative.map(|(link, _)| pair(link)).collect::<HashSet<_>>().len(), remarks);
            return Ok(Graph::new(nodes, links));
        }

        let mut unweighed = 0;
        for (&link, value) in links.iter().zip(values.iter_mut()) {
            // A loop is dropped anyway. Fisher's z of a correlation matrix is infinite on the diagonal.
            if link[0] == link[1] && !value.is_finite() {
                *value = 1.0;
            } else if value.abs() > MAX_LINK_WEIGHT {
                return Err(format!("the weight of {} is past the limit of ±{MAX_LINK_WEIGHT:e}", in_words(link)));
            } else if value.is_nan() {
                let Numbers::Attribute(default) = source else {
                    return Err(format!("the link {} has no weight; give it one, or 0 for no link", in_words(link)));
                };
                unweighed += usize::from(default.is_none());
                *value = default.unwrap_or(1.0);
            }
        }
        if unweighed > 0 {
            remarks.doubt(format!("gave the weight 1 to {} without one", counted(unweighed, "link")));
        }
        Graph::new(nodes, links).with_link_weights(self.values).map_err(|error| error.to_string())
    }
}

/// Whether each first end comes once with each second end, as in a matrix that was stacked or melted.
fn lists_every_pair(links: &[[u32; 2]]) -> bool {
    let [firsts, seconds] = [0, 1].map(|end| links.iter().map(|link| link[end]).collect::<HashSet<_>>().len());
    firsts.min(seconds) > 1
        && firsts * seconds == links.len()
        && links.iter().collect::<HashSet<_>>().len() == links.len()
}

pub(super) fn warn_of_missing(count: usize, remarks: &mut Remarks) {
    if count > 0 {
        remarks.doubt(format!("took {}, such as NA, for no link", counted(count, "missing value")));
    }
}

fn warn_of_zeros(count: usize, is_a_column: bool, remarks: &mut Remarks) {
    if count > 0 && is_a_column {
        remarks.doubt(format!(
            "took {} with 0 in the column of numbers for links. If those are link weights, add {weighted} or {above_0}",
            counted(count, "row"),
            weighted = Advice::WEIGHTED,
            above_0 = Advice::number("threshold", 0)
        ));
    } else if count > 0 {
        remarks.doubt(format!(
            "kept {} of weight 0; {weighted} or {above_0} drops such links",
            counted(count, "link"),
            weighted = Advice::WEIGHTED,
            above_0 = Advice::number("threshold", 0)
        ));
    }
}

fn warn_of_negative(count: usize, remarks: &mut Remarks) {
    if count > 0 {
        remarks.doubt(format!(
            "kept {} of negative weight; {above_0} drops such links",
            counted(count, "link"),
            above_0 = Advice::number("threshold", 0)
        ));
    }
}

/// Drops loops, and makes one link of its repeats.
pub(super) fn make_simple(graph: &mut Graph, is_directed: bool, combine: Option<Combine>) -> Simplified {
    let (Some(combine), Some(weights)) = (combine, graph.link_weights()) else { return graph.make_simple(is_directed) };
    let mut listings = Vec::with_capacity(weights.len());
    for (&[a, b], &weight) in graph.links().iter().zip(weights).filter(|([a, b], _)| a != b) {
        listings.push((if is_directed { [a, b] } else { [a.min(b), a.max(b)] }, weight));
    }
    listings.sort_by_key(|(ends, _)| *ends);
    let (mut links, mut combined) = (Vec::new(), Vec::new());
    for same in listings.chunk_by(|a, b| a.0 == b.0) {
        links.push(same[0].0);
        combined.push(combine.of(same.iter().map(|(_, weight)| *weight)));
    }
    let (loops, repeats) = (weights.len() - listings.len(), listings.len() - links.len());
    *graph = Graph::weighted(graph.nodes() as u32, links, combined);
    Simplified { loops, repeats, ..Simplified::default() }
}

/// Keeps the heaviest links, up to a share of all pairs. Equal ones at the limit all go.
fn thin_out(graph: &mut Graph, kind: Kind, share: f64, remarks: &mut Remarks) {
    /// A share such as 0.29 of 100 pairs falls just short of 29.
    const ROUNDING: f64 = 1e-12;
    let nodes = graph.nodes() as f64;
    let unordered = match kind.first_mode().map(f64::from) {
        Some(first) => first * (nodes - first),
        None => nodes * (nodes - 1.0) / 2.0,
    };
    let pairs = if kind.is_directed() { 2.0 * unordered } else { unordered };
    let most = (share * pairs * (1.0 + ROUNDING)) as usize;
    let mut weights = graph.link_weights().unwrap_or_default().to_vec();
    if weights.len() <= most {
        return remarks.note(format!("kept all {}, since the density allows {most}", counted(weights.len(), "link")));
    }
    let heaviest_dropped = *weights.select_nth_unstable_by(most, |a, b| b.total_cmp(a)).1;
    graph.keep_links_by_weight(|weight| weight > heaviest_dropped);
    let kept = graph.links().len();
    remarks.note(format!("kept the {} of weight above {heaviest_dropped}, of {pairs} pairs", counted(kept, "link")));
    let tied = weights.iter().filter(|&&weight| weight == heaviest_dropped).count();
    if kept < most {
        let words = format!(
            "dropped all {tied} links of weight {heaviest_dropped}, since the density has room for only {} of them",
            most - kept
        );
        if kept == 0 { remarks.doubt(words) } else { remarks.note(words) }
    }
}

/// Says what became of the repeats' weights, applies the threshold and the density, and drops the weights unless they are
/// to be kept.
pub(super) fn select(
    graph: &mut Graph,
    kind: Kind,
    simplified: Simplified,
    options: &ReadOptions,
    remarks: &mut Remarks,
) {
    let Simplified { repeats, mirrored, lopsided, .. } = simplified;
    if options.combine.is_some() && (repeats == 0 || graph.link_weights().is_none()) {
        remarks.note(format!("{} found no repeated links with weights", Advice::option("combine")));
    }
    if graph.link_weights().is_none() {
        return;
    }
    if mirrored > 0 {
        remarks.note(format!("counted once the weight of {} with two equal directions", counted(mirrored, "link")));
    }
    if repeats > mirrored {
        let done = match options.combine {
            None | Some(Combine::Sum) => "added up",
            Some(Combine::Mean) => "took the mean of",
            Some(Combine::Max) => "took the largest of",
        };
        remarks.note(format!("{done} the weights of {}", counted(repeats - mirrored, "repeat")));
    }
    if mirrored > 0 && lopsided > 0 {
        remarks.doubt(format!(
            "the two directions were added for {}, but are equal and count once for {mirrored}. If the links have directions, add {}; {} treats all alike",
            counted(lopsided, "link"), Advice::DIRECTED, Advice::option("combine")));
    }
    let cancelled = graph.keep_links_by_weight(|weight| weight != 0.0);
    remarks.notes.extend((cancelled > 0).then(|| format!("dropped {} of total weight 0", counted(cancelled, "link"))));
    if let Some(threshold) = options.threshold {
        let weak = graph.keep_links_by_weight(|weight| weight > threshold);
        remarks.note(format!("dropped {} of weight {threshold} or less", counted(weak, "link")));
    }
    if let Some(share) = options.density {
        thin_out(graph, kind, share, remarks);
    }
    if options.threshold.is_none() {
        warn_of_negative(graph.link_weights().into_iter().flatten().filter(|&&weight| weight < 0.0).count(), remarks);
    }
    if !options.keeps_link_weights() {
        graph.drop_link_weights();
    }
}
