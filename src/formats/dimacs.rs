//! DIMACS: `c` comments, a line `p kind nodes links`, then `e` for each link or `a` for each directed one.

use super::builder::{Builder, Direction};
use super::format::Format;
use super::link_weights::Numbers;
use super::syntax::first_lines;
use crate::text::{Lines, Malformed, excerpt, malformed};

fn is_comment(line: &str) -> bool {
    line == "c" || line.starts_with("c ") || line.starts_with("c\t")
}

pub(super) fn recognises(text: &str) -> bool {
    let first = first_lines(text).find(|line| !is_comment(line)).unwrap_or("");
    let words: Vec<&str> = first.split_whitespace().take(5).collect();
    matches!(words[..], ["p", kind, nodes, links] if kind.len() > 1 && kind.parse::<f64>().is_err() && [nodes, links].iter().all(|count| count.parse::<u64>().is_ok()))
}

pub(super) fn read(text: &str, network: &mut Builder) -> Result<(), Malformed> {
    let (mut lines, mut promised) = (Lines::new(text), None);
    while let Some(line) = lines.next_line()? {
        let words: Vec<&str> = line.split_whitespace().take(5).collect();
        let mut take = || match (&words[..], promised) {
            _ if is_comment(line) => Ok(()),
            (["p", _, nodes, links], None) => {
                promised = Some(
                    links
                        .parse::<usize>()
                        .map_err(|_| format!("expected the number of links, not {}", excerpt(links)))?,
                );
                network.set_nodes(nodes)
            }
            ([mark @ ("e" | "a"), from, to, rest @ ..], Some(_)) => {
                network.set_direction(Direction::said(*mark == "a"));
                network.link([network.numbered(from)?, network.numbered(to)?])?;
                rest.first().map_or(Ok(()), |weight| network.weigh_by_word(weight, Numbers::Attribute(None)))
            }
            // A node's weight, or a flow's source or sink.
            (["n" | "v", ..], Some(_)) => Ok(()),
            _ => Err(format!("{} is no line of a DIMACS graph here", excerpt(line))),
        };
        take().or_else(|cause| malformed(lines.number, cause))?;
    }
    let found = network.links.len();
    match promised {
        // Published files count a link once or twice, and list it once or twice.
        Some(promised) if promised == found || promised.checked_mul(2) == Some(found) => Ok(()),
        Some(promised) if promised == 2 * found && network.options.format == Some(Format::Dimacs) => {
            network.remarks.doubt(format!(
                "the file has {found} links and its `p` line gives {promised}, which was taken to count each twice"
            ));
            Ok(())
        }
        Some(promised) if promised == 2 * found => malformed(
            lines.number,
            format!(
                "the file has {found} of the {promised} links that its `p` line gives, so it seems truncated. If that line counts each link twice, add --input-format dimacs"
            ),
        ),
        Some(promised) => malformed(
            lines.number,
            format!("the file is truncated or damaged: it has {found} links, but its `p` line gives {promised}"),
        ),
        None => malformed(lines.number, "found no `p` line"),
    }
}
