//! Text formats that are not read, but would pass for edge lists. Each is refused by name.

use super::ReadOptions;
use super::syntax::{first_lines, starts_with_ignoring_case};
use crate::text::{Malformed, malformed};

/// The lines that are looked at.
const LINES: usize = 50_000;

pub(super) fn refuse(text: &str, options: &ReadOptions) -> Result<(), Malformed> {
    let lines: Vec<&str> = first_lines(text).take(LINES).collect();
    let Some(&first) = lines.first() else { return Ok(()) };
    let data: Vec<&str> = lines.iter().copied().filter(|line| !line.starts_with(['#', '%'])).collect();
    let (name, cure) = if is_dot(&lines) {
        ("DOT", "convert it with Graphviz's `gv2gml`")
    } else if is_graph6(&lines) {
        ("graph6 or sparse6", "convert it with NetworkX's read_graph6 or read_sparse6, and write_graphml")
    } else if is_dl(&lines) {
        ("UCINET DL", "convert it with igraph's Read_DL and write_graphml")
    } else if data.first() == Some(&"LEDA.GRAPH") {
        ("LEDA", "convert it with NetworkX's read_leda and write_graphml")
    } else if !options.no_comments && is_tgf(&lines) {
        ("TGF", "read its links with --skip-lines up to the line `#`, or export GraphML from yEd")
    } else if !options.no_comments && is_lgl(&lines) {
        ("LGL", "convert it with igraph's Read_Lgl and write_graphml")
    } else if is_multiline_adjacency_list(&data) {
        ("NetworkX's multiline adjacency list", "write it with write_adjlist or write_graphml instead")
    } else if first.starts_with(['╙', '╟']) || first.starts_with("+-- ") {
        ("a drawing by NetworkX's write_network_text", "write it with write_graphml instead")
    } else if first.starts_with("\\begin{") || first.starts_with("\\documentclass") {
        ("LaTeX", "save the links as CSV")
    } else if lines
        .get(1)
        .is_some_and(|rule| rule.contains("--") && rule.contains('|') && rule.chars().all(|c| "|-: ".contains(c)))
    {
        ("a Markdown table", "save the links as CSV")
    } else if first.starts_with("{\"") && first.ends_with('}') && lines.get(1).is_some_and(|line| line.starts_with('{'))
    {
        ("JSON Lines", "convert it with pandas' read_json(lines=True) and to_csv")
    } else {
        return Ok(());
    };
    malformed(
        1,
        format!("this is {name}, which is not read; {cure}. If it is an edge list, add --input-format edgelist"),
    )
}

fn is_dot(lines: &[&str]) -> bool {
    let mut code =
        lines.iter().filter(|line| !line.starts_with(['#', '*']) && !line.starts_with("//") && !line.starts_with("/*"));
    let opening = code.by_ref().take(2).copied().collect::<Vec<_>>().join(" ").to_lowercase();
    let opening = opening.strip_prefix("strict ").unwrap_or(&opening);
    ["graph", "digraph"].iter().any(|word| opening.strip_prefix(word).is_some_and(|rest| rest.starts_with([' ', '{'])))
        && opening.contains('{')
        && !opening.contains("{}")
        && !opening.contains("{'")
}

fn is_graph6(lines: &[&str]) -> bool {
    let is_code = |line: &&str| {
        let code = line.strip_prefix([':', ';', '&']).unwrap_or(line).as_bytes();
        let nodes = usize::from(code.first().map_or(0, |first| first.saturating_sub(63)));
        let has_its_length = code.len() < line.len()
            || nodes == 63
            || code.len() == 1 + (nodes * nodes.saturating_sub(1) / 2).div_ceil(6);
        has_its_length && code.iter().all(|byte| (63..=126).contains(byte))
    };
    [">>graph6<<", ">>sparse6<<", ">>digraph6<<"].iter().any(|header| lines[0].starts_with(header))
        || lines.iter().all(is_code)
}

fn is_dl(lines: &[&str]) -> bool {
    let opens = starts_with_ignoring_case(lines[0], "dl") && !lines[0][2..].starts_with(char::is_alphanumeric);
    opens && lines.iter().any(|line| starts_with_ignoring_case(line, "data:"))
}

/// Nodes, a lone `#`, and then links between those nodes.
fn is_tgf(lines: &[&str]) -> bool {
    let Some(rule) = lines.iter().position(|line| line.starts_with('#')).filter(|&at| at > 0 && lines[at] == "#")
    else {
        return false;
    };
    let nodes: hashbrown::HashSet<&str> =
        lines[..rule].iter().filter_map(|line| line.split_whitespace().next()).collect();
    let is_link = |line: &&str| line.split_whitespace().take(2).filter(|end| nodes.contains(end)).count() == 2;
    nodes.len() == rule && rule + 1 < lines.len() && lines[rule + 1..].iter().all(is_link)
}

/// `# node`, and under it its neighbours, each perhaps with a weight.
fn is_lgl(lines: &[&str]) -> bool {
    let is_head = |line: &&str| line.strip_prefix("# ").is_some_and(|name| !name.trim().contains(char::is_whitespace));
    let is_neighbour = |line: &&str| {
        let rest: Vec<&str> = line.split_whitespace().skip(1).take(2).collect();
        !line.starts_with('#')
            && !line.contains([',', ';'])
            && rest.len() < 2
            && rest.iter().all(|weight| weight.parse::<f64>().is_ok())
    };
    let later_heads = lines.iter().skip_while(|line| is_head(line)).filter(|line| is_head(line)).count();
    // Weights are seldom whole, or else come again and again; a lone name is no link at all.
    let has_no_links = || {
        lines
            .iter()
            .any(|line| !is_head(line) && line.split_whitespace().nth(1).is_none_or(|weight| weight.contains('.')))
    };
    is_head(&lines[0])
        && lines.iter().all(|line| is_head(line) || is_neighbour(line))
        && (20 * later_heads >= lines.len() || has_no_links())
}

/// A node with its number of neighbours, and then each of them with its attributes.
fn is_multiline_adjacency_list(data: &[&str]) -> bool {
    let is_neighbour = |line: &&str| line.ends_with('}') && line.contains(" {");
    let (mut rest, mut neighbours) = (data, 0);
    while let [head, after @ ..] = rest {
        let Some(count) = head.rsplit_once(' ').and_then(|(_, count)| count.parse::<usize>().ok()) else {
            return false;
        };
        let (own, later) = after.split_at(count.min(after.len()));
        if !own.iter().all(is_neighbour) {
            return false;
        }
        (rest, neighbours) = (later, neighbours + own.len());
    }
    neighbours > 0
}
