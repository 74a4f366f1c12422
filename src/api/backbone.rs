//! The pairs that share more neighbours than chance, as a network of their own (after Neal's fixed degree sequence model).

use super::inquiry::Inquiry;
use super::{CompareOptions, Network};
use crate::advice::Advice;
use crate::error::{Error, Result, invalid};
use crate::formats::{Export, Groups, LinkColumn, Nodes};
use crate::graph::Graph;
use crate::monitor::Monitor;
use crate::null::{LocalRow, Study};
use crate::observable::Per;

/// Refuses a backbone that could not be written, before anything is sampled.
pub(super) fn check(networks: &[&Network], inquiries: &[Inquiry], options: &CompareOptions) -> Result {
    let Some(out) = &options.backbone else { return Ok(()) };
    let option = Advice::option("backbone");
    if options.per != Per::Pair {
        invalid(format!("{option} is made of pairs, so it needs {}", Advice::word("per", "pair")))
    } else if networks.len() > 1 || inquiries[0].question.nulls.len() > 1 {
        invalid(format!("{option} is for one network against one null; name that with {}", Advice::option("null")))
    } else if out.path.as_os_str() == "-" {
        invalid(format!("standard output holds the table, so {option} needs a file"))
    } else {
        out.must_hold(1, &networks[0].files)?;
        crate::files::make_folder(crate::platform::paths::folder_of(&out.path))
    }
}

/// It has every node that was tested.
pub(super) fn write(
    networks: &[&Network],
    studies: &[Study],
    options: &CompareOptions,
    monitor: &mut dyn Monitor,
) -> Result {
    let Some(out) = &options.backbone else { return Ok(()) };
    let comparison = studies.first().and_then(|study| study.comparisons.first());
    let Some((comparison, tests)) = comparison.and_then(|comparison| Some((comparison, comparison.local.as_ref()?)))
    else {
        return invalid("the comparison is not complete, so it has no backbone yet");
    };
    let (network, tested) = (networks[0], &tests.rows.nodes);
    let rows: Vec<LocalRow> = tests.all_rows().filter(|row| row.stands_out() && row.is_above()).collect();
    let number = |node: u32| tested.partition_point(|&other| other < node) as u32;
    let graph = Graph::new(tested.len() as u32, rows.iter().map(|row| row.ends.map(number)).collect());

    let all = Nodes::of(&network.contents);
    let of_the_tested =
        |by_node: &Vec<String>| tested.iter().map(|&node| by_node[node as usize].clone()).collect::<Vec<_>>();
    let groups = all
        .groups
        .as_ref()
        .map(|groups| Groups::new(&groups.attribute, tested.iter().map(|&node| groups.name_of(node)), Vec::new));
    let nodes = Nodes {
        names: all.names.as_ref().map(of_the_tested),
        captions: all.captions.as_ref().map(of_the_tested),
        unquoted: tested.iter().filter_map(|&node| all.unquoted.get(node as usize).copied()).collect(),
        groups: groups.transpose().map_err(Error::Invalid)?,
    };
    let column = |name, value: fn(&LocalRow) -> f64| LinkColumn { name, values: rows.iter().map(value).collect() };
    let link_columns = [column("observed", |row| row.observed), column("z", |row| row.z()), column("q", |row| row.q)];
    let origin = format!(
        "minifield {}: the backbone of {} against the {} null, {} samples, seed {}",
        env!("CARGO_PKG_VERSION"),
        network.name(),
        comparison.null,
        comparison.samples,
        studies[0].seed
    );
    monitor.notes(out.export(&Export {
        known: &nodes,
        link_columns: &link_columns,
        ..Export::plain(&graph, origin, false)
    })?);
    monitor.note(&format!(
        "the backbone is {}, with {} nodes and {} links",
        out.path.display(),
        graph.nodes(),
        graph.links().len()
    ));
    Ok(())
}
