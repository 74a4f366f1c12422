//! Betweenness, by Brandes's algorithm (J. Math. Sociol. 25, 163), in time N L. The link weights are not read.
//!
//! Without directions the trees are pruned first, since their paths can be counted outright (Baglioni et al., 2012). Each node
//! that is left then stands for its whole branch.

use super::pruning::prune;
use super::{Adjacency, Components, Survey};

/// By node: over the pairs of other nodes, the share of their shortest paths that pass through it. Pairs are ordered only if the
/// links have directions.
pub(crate) fn betweenness(graph: &Survey) -> Vec<f64> {
    let nodes = graph.nodes as usize;
    if graph.kind.is_directed() {
        let neighbours = Adjacency::new(graph.nodes, graph.links.iter().copied());
        return between_branches(&neighbours, &vec![1.0; nodes], graph.links.len(), graph.keep_going);
    }
    let mut components = Components::of(graph.nodes, &graph.links);
    let roots: Vec<usize> = (0..graph.nodes).map(|node| components.root_and_side(node).0 as usize).collect();
    let mut sizes = vec![0.0; nodes];
    roots.iter().for_each(|&root| sizes[root] += 1.0);

    let mut through = vec![0.0; nodes];
    let mut branches = vec![1.0; nodes];
    let core_degrees = prune(graph.nodes, &graph.links, |leaf, neighbour| {
        through[neighbour] += branches[leaf] * (branches[neighbour] - 1.0);
        branches[neighbour] += branches[leaf];
    });
    for node in 0..nodes {
        through[node] += (branches[node] - 1.0) * (sizes[roots[node]] - branches[node]);
    }

    // Nodes of one degree side by side help the processor to foresee its loops.
    let mut core: Vec<usize> = (0..nodes).filter(|&node| core_degrees[node] > 0).collect();
    core.sort_by_key(|&node| core_degrees[node]);
    let mut numbers = vec![None; nodes];
    (0..).zip(&core).for_each(|(number, &node)| numbers[node] = Some(number));
    let links: Vec<[u32; 2]> =
        graph.links.iter().filter_map(|&[a, b]| Some([numbers[a as usize]?, numbers[b as usize]?])).collect();
    let core_branches: Vec<f64> = core.iter().map(|&node| branches[node]).collect();
    let neighbours = Adjacency::both_ways(core.len() as u32, &links);
    for (&node, both_ways) in
        core.iter().zip(between_branches(&neighbours, &core_branches, links.len(), graph.keep_going))
    {
        through[node] += both_ways / 2.0;
    }
    through
}

/// Over the ordered pairs, each of which counts the product of its nodes' `branches`.
fn between_branches(neighbours: &Adjacency, branches: &[f64], links: usize, keep_going: &dyn Fn() -> bool) -> Vec<f64> {
    const UNREACHED: u32 = u32::MAX;
    let nodes = branches.len();
    let mut through = vec![0.0; nodes];
    let mut distances = vec![UNREACHED; nodes];
    // By node: σ, its shortest paths from the source; and what each of them leads on to.
    let mut paths = vec![0.0; nodes];
    let mut onward = vec![0.0; nodes];
    let mut queue = vec![0; nodes + 1];
    // The links that lead one step further from the source, the nearest first.
    let mut steps = vec![[0u32; 2]; links + 1];
    for source in (0..nodes).take_while(|_| keep_going()) {
        distances[source] = 0;
        queue[0] = source as u32;
        let (mut done, mut reached, mut step_count) = (0, 1, 0);
        while done < reached {
            let node = queue[done];
            let further = distances[node as usize] + 1;
            // Each is written down, and counted only if it belongs, which spares the branches.
            for &next in neighbours.of(node) {
                let distance = distances[next as usize];
                queue[reached] = next;
                reached += usize::from(distance == UNREACHED);
                steps[step_count] = [node, next];
                step_count += usize::from(distance >= further);
                distances[next as usize] = distance.min(further);
            }
            done += 1;
        }
        paths[source] = 1.0;
        for &[node, next] in &steps[..step_count] {
            paths[next as usize] += paths[node as usize];
        }
        for &[node, next] in steps[..step_count].iter().rev() {
            onward[node as usize] += onward[next as usize] + branches[next as usize] / paths[next as usize];
        }
        onward[source] = 0.0;
        for node in queue[..reached].iter().map(|&node| node as usize) {
            through[node] += branches[source] * std::mem::take(&mut paths[node]) * std::mem::take(&mut onward[node]);
            distances[node] = UNREACHED;
        }
    }
    through
}
