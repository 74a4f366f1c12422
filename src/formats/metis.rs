//! METIS: a line `nodes links [format [weights]]`, then each node's neighbours on a line of its own, which may be blank.

use super::builder::{Builder, Direction, Refusal};
use super::link_weights::Numbers;
use crate::text::{Malformed, excerpt, malformed};

/// The lines without the comments, with their numbers, from the first that is not blank.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines()).filter(|(_, line)| !line.starts_with('%')).skip_while(|(_, line)| line.trim().is_empty())
}

/// The numbers of nodes and links, and the words that a node and that each of its neighbours take.
struct Header {
    nodes: usize,
    links: usize,
    per_node: usize,
    per_neighbour: usize,
}

fn header(line: &str) -> Option<Header> {
    let numbers: Vec<u32> = line.split_whitespace().take(5).map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let [nodes, links, ref rest @ ..] = numbers[..] else { return None };
    let (code, weights) = (rest.first().copied().unwrap_or(0), rest.get(1).copied().unwrap_or(1));
    let [has_size, has_weights, has_link_weights] = [code / 100, code / 10 % 10, code % 10].map(|digit| digit as usize);
    (rest.len() <= 2 && has_size.max(has_weights).max(has_link_weights) <= 1).then_some(Header {
        nodes: nodes as usize,
        links: links as usize,
        per_node: has_size + has_weights * weights as usize,
        per_neighbour: 1 + has_link_weights,
    })
}

/// Whether a header comes first, and the rows are not all as wide as it.
pub(super) fn has_the_shape(text: &str) -> bool {
    let mut widths = lines(text).take(1000).map(|(_, line)| line.split_whitespace().count()).filter(|&width| width > 0);
    lines(text).next().is_some_and(|(_, line)| header(line).is_some())
        && widths.next().is_some_and(|first| widths.any(|width| width != first))
}

/// Its counts and its symmetry are too much for another file to meet by chance.
pub(super) fn recognises(text: &str) -> bool {
    let Some(header) = lines(text).next().and_then(|(_, line)| header(line)) else { return false };
    let has_the_room = header.nodes <= text.len() && header.links > 1 && header.links <= text.len() / 4;
    has_the_room
        && lines(text).skip(1 + header.nodes).all(|(_, line)| line.trim().is_empty())
        && read(text, &mut Builder::default()).is_ok()
}

pub(super) fn read(text: &str, network: &mut Builder) -> Result<(), Malformed> {
    let mut lines = lines(text);
    let (mut number, first) = lines.next().unwrap_or((1, ""));
    let Some(header) = header(first) else {
        return malformed(number, format!("expected the numbers of nodes and links, not {}", excerpt(first)));
    };
    network.set_nodes(&header.nodes.to_string()).or_else(|cause| malformed(number, cause))?;
    for (node, (line_number, line)) in (0u32..).zip(lines) {
        number = line_number;
        let mut take = |neighbour: &[&str]| -> Refusal {
            if node as usize >= header.nodes {
                return Err(format!("there are more lines than the {} nodes", header.nodes));
            }
            network.link([node, network.numbered(neighbour[0])?])?;
            neighbour.get(1).map_or(Ok(()), |weight| network.weigh_by_word(weight, Numbers::Attribute(None)))
        };
        let words: Vec<&str> = line.split_whitespace().skip(header.per_node).collect();
        words.chunks(header.per_neighbour).try_for_each(&mut take).or_else(|cause| malformed(number, cause))?;
    }
    let ends = network.links.len();
    if ends != 2 * header.links || !network.fold_mirror_images() {
        let cause = format!(
            "as METIS it is truncated or damaged: {} links need {} neighbours that list each other, and it has {ends}; for an edge list, add --input-format edgelist",
            header.links,
            2 * header.links
        );
        return malformed(number, cause);
    }
    network.set_direction_of_all(Direction::Undirected);
    Ok(())
}
