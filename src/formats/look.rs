//! One look at a network that was read, whatever its format, for the signs of a misreading.

use super::contents::Contents;
use super::missing::{MISSING_MARKS, is_a_mark};
use super::options::ReadOptions;
use crate::advice::Advice;
use crate::graph::Simplified;
use crate::text::excerpt;

/// Fewer rows are dropped by chance.
const LEAST_DROPPED: usize = 6;

pub(super) fn look_at(network: &mut Contents, options: &ReadOptions) {
    let doubts = [doubt_of_dropped_rows(network, options), doubt_of_marks(network, options)];
    network.remarks.doubts.extend(doubts.into_iter().flatten());
}

/// Many files list each link in both directions, and a matrix has its diagonal. Neither counts as most.
fn doubt_of_dropped_rows(network: &Contents, options: &ReadOptions) -> Option<String> {
    let Simplified { loops, repeats, .. } = network.simplified;
    let (nodes, links) = (network.graph.nodes(), network.graph.links().len());
    let is_a_diagonal = loops <= nodes && !network.format?.has_columns();
    let are_most = repeats > links || (loops > links + repeats && !is_a_diagonal);
    let is_meant = options.combine.is_some() || options.columns.is_some();
    (are_most && !is_meant && loops + repeats >= LEAST_DROPPED).then(|| {
        format!(
            "most of the {} links listed are repeats or loops, and {links} are left. If other columns hold the ends, name them with {}; {} confirms the repeats",
            links + loops + repeats,
            Advice::option("columns"),
            Advice::word("combine", "sum")
        )
    })
}

fn doubt_of_marks(network: &Contents, options: &ReadOptions) -> Option<String> {
    let names = &network.names;
    if options.missing.is_some() || names.ids.called(&MISSING_MARKS, &names.labels).is_empty() {
        return None;
    }
    let linked = names.list().into_iter().zip(network.graph.degrees()).filter(|(_, degree)| *degree > 0);
    let mut marks: Vec<String> = linked.map(|(name, _)| name).filter(|name| is_a_mark(name)).collect();
    marks.sort();
    marks.dedup();
    (!marks.is_empty()).then(|| doubt_of_marked_ends(&marks))
}

/// The warning on nodes that have these marks as their names.
#[must_use]
pub fn doubt_of_marked_ends(marks: &[String]) -> String {
    format!(
        "took {} for the name of a node, but it may mark a missing value; {} drops its links, and {} confirms the name",
        marks.iter().map(|mark| excerpt(mark)).collect::<Vec<_>>().join(" and "),
        Advice::word("missing", &marks.join(",")),
        Advice::word("missing", "")
    )
}
