//! Pajek: `*Vertices`, then sections of links as pairs, lists or a matrix. A project may hold several networks, with
//! partitions and vectors among them.

use super::builder::{Builder, Direction, ModeRule, Refusal};
use super::export::{Export, with_references, write_numbered};
use super::link_weights::Numbers;
use super::question::{Answer, Flag, Unread, ask};
use super::syntax::{first_lines, starts_with_ignoring_case, without_references};
use crate::advice::Advice;
use crate::text::{Lines, Malformed, excerpt, malformed};
use std::io::{self, Write};

/// A link without a weight has the weight 1.
const WEIGHTS: Numbers = Numbers::Attribute(Some(1.0));
/// The parts of a project that are no network. Each may have a `*Vertices` of its own.
const OTHER_PARTS: [&str; 5] = ["partition", "vector", "permutation", "cluster", "hierarchy"];

/// A message lists no more networks or relations than this.
const MOST_OFFERED: usize = 20;
/// Further relations cannot be picked.
const MOST_RELATIONS: usize = 1000;

/// Whether a network or a part opens within the lines that a title could take.
pub(super) fn recognises(text: &str) -> bool {
    let mut lines = first_lines(text).filter(|line| !line.starts_with(['%', '#'])).take(50).enumerate();
    lines.any(|(at, line)| {
        let has_count = || line.split_whitespace().nth(1).is_some_and(|count| count.parse::<u64>().is_ok());
        (starts_with_ignoring_case(line, "*vertices") && (at == 0 || has_count()))
            || (at == 0 && starts_with_ignoring_case(line, "*network"))
    })
}

/// A section's keyword in small letters, and the rest of its line.
fn keyword(line: &str) -> Option<(String, &str)> {
    let line = line.strip_prefix('*')?;
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    Some((word.to_lowercase(), rest.trim()))
}

/// A network of the file: its name, the line of its `*Vertices`, and the line at which the next part opens.
struct Part<'a> {
    name: &'a str,
    from: usize,
    to: usize,
}

fn networks<'a>(text: &'a str, other_parts: &mut Vec<String>) -> Result<Vec<Part<'a>>, Malformed> {
    let (mut lines, mut parts, mut name) = (Lines::new(text), Vec::<Part>::new(), "");
    let mut is_in_other_part = false;
    while let Some(line) = lines.next_line()? {
        let Some((word, rest)) = keyword(line) else { continue };
        let opens_other = OTHER_PARTS.contains(&word.as_str());
        if let Some(last) = parts.last_mut().filter(|_| opens_other || word == "network" || word == "vertices") {
            last.to = last.to.min(lines.number);
        }
        match word.as_str() {
            "network" => (name, is_in_other_part) = (rest.trim_matches('"'), false),
            "vertices" if !std::mem::take(&mut is_in_other_part) => {
                parts.push(Part { name: std::mem::take(&mut name), from: lines.number, to: usize::MAX })
            }
            "edges" | "arcs" | "edgeslist" | "arcslist" | "matrix"
                if parts.last().is_none_or(|last| last.to < lines.number) =>
            {
                return malformed(lines.number, "a network's *Vertices must come before its links");
            }
            _ if opens_other => {
                is_in_other_part = true;
                other_parts.extend((!other_parts.contains(&word)).then_some(word));
            }
            _ => {}
        }
    }
    Ok(parts)
}

/// A kind of link, as in `*Edges :2 "dislikes"`.
struct Relation<'a> {
    number: &'a str,
    name: &'a str,
}

/// The relation that the rest of a section's line opens.
fn relation_of(rest: &str) -> Option<Relation<'_>> {
    let rest = rest.strip_prefix(':')?.trim_start();
    let (number, name) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    Some(Relation { number, name: name.trim().trim_matches('"') })
}

/// `2: 5 7` is the link 5–7 of relation 2.
fn relation_of_row(line: &str) -> Option<&str> {
    line.split_whitespace().next()?.strip_suffix(':')
}

/// The first relations of a network.
fn relations<'a>(text: &'a str, part: &Part) -> Result<Vec<Relation<'a>>, Malformed> {
    let (mut lines, mut found) = (Lines::new(text), Vec::<Relation>::new());
    while let Some(line) = lines.next_line()?.filter(|_| lines.number < part.to && found.len() < MOST_RELATIONS) {
        let relation = match line.as_bytes()[0] {
            _ if lines.number < part.from => None,
            b'*' => keyword(line).and_then(|(_, rest)| relation_of(rest)),
            b'0'..=b'9' if line.contains(':') => relation_of_row(line).map(|number| Relation { number, name: "" }),
            _ => None,
        };
        found.extend(relation.filter(|new| found.iter().all(|known| known.number != new.number)));
    }
    Ok(found)
}

/// The network that `wanted` names, and the rest of that name: `NETWORK:RELATION` picks both.
fn chosen<'a, 'b>(mut parts: Vec<Part<'a>>, wanted: Option<&'b str>) -> Result<(Part<'a>, Option<&'b str>), Unread> {
    let place_of = |name: &str| {
        let by_number = name.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        parts.iter().position(|part| part.name == name).or(by_number.filter(|&at| at < parts.len()))
    };
    let with_relation = wanted.and_then(|wanted| wanted.rsplit_once(':'));
    let with_relation = with_relation.and_then(|(name, relation)| Some((place_of(name)?, Some(relation))));
    let (place, relation) = match (wanted.and_then(place_of), with_relation, &parts[..]) {
        (_, _, []) => malformed(1, "found no network: it needs a *Vertices")?,
        (None, Some(both), _) => both,
        (_, _, [only]) => (0, wanted.filter(|wanted| *wanted != only.name)),
        (Some(place), ..) => (place, None),
        (None, None, [.., last]) => {
            let answer = |(number, part): (usize, &Part)| {
                Answer::new(format!("as the network {}", excerpt(part.name)), Flag::Network(number.to_string()))
            };
            let answers: Vec<Answer> = (1..).zip(&parts).take(MOST_OFFERED).map(answer).collect();
            return ask(last.from, format!("the project has {} networks", parts.len()), answers);
        }
    };
    Ok((parts.swap_remove(place), relation))
}

/// The number of the one relation to read, if one is wanted.
fn chosen_relation<'a>(
    text: &'a str,
    part: &Part,
    wanted: Option<&str>,
    network: &mut Builder,
) -> Result<Option<&'a str>, Malformed> {
    let relations = relations(text, part)?;
    let listed =
        relations.iter().take(MOST_OFFERED).map(|relation| format!("{} {}", relation.number, excerpt(relation.name)));
    let listed = listed.collect::<Vec<_>>().join(", ");
    let Some(wanted) = wanted else {
        if relations.len() > 1 {
            let project = network.options.network.as_ref().map_or(String::new(), |name| format!("{name}:"));
            let first = format!("{project}{}", relations[0].number);
            let advice = Advice::word("network", &first);
            network
                .remarks
                .doubt(format!("took the links of all relations together: {listed}; {advice} takes the first"));
        }
        return Ok(None);
    };
    let by_name = relations.iter().find(|relation| relation.name == wanted);
    match by_name.or_else(|| relations.iter().find(|relation| relation.number == wanted)) {
        Some(relation) => Ok(Some(relation.number)),
        // The file's only network is also its first.
        None if wanted == "1" && relations.len() < 2 => Ok(None),
        None => {
            let (wanted, name, flag) = (excerpt(wanted), excerpt(part.name), Advice::option("network"));
            let relations =
                if relations.is_empty() { String::new() } else { format!(", or one of its relations: {listed}") };
            malformed(part.from, format!("there is no network {wanted}; {flag} takes 1 {name}{relations}"))
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Vertices,
    Pairs,
    Lists,
    /// With the number of values read.
    Matrix(u64),
    Description,
}

struct PajekReader<'a> {
    network: &'a mut Builder,
    section: Section,
    /// The nodes of the first mode of a two-mode network, or 0.
    first_mode: u32,
    listed_nodes: u32,
    has_links: bool,
    /// The number of the one relation to read, and whether the present section is of another.
    relation: Option<&'a str>,
    is_of_another: bool,
}

pub(super) fn read(text: &str, network: &mut Builder) -> Result<(), Unread> {
    let mut passed_over = Vec::new();
    let wanted = network.options.network.clone();
    let (part, relation) = chosen(networks(text, &mut passed_over)?, wanted.as_deref())?;
    let relation = chosen_relation(text, &part, relation, network)?;
    let has_partitions = passed_over.iter().any(|word| word == "partition");
    passed_over.retain(|word| word != "partition" || network.options.groups.is_none());
    network.remarks.notes.extend(passed_over.iter().map(|word| format!("passed over a *{word} section")));
    let mut lines = Lines::new(text);
    let mut reader = PajekReader {
        network,
        section: Section::Description,
        first_mode: 0,
        listed_nodes: 0,
        has_links: false,
        relation,
        is_of_another: false,
    };
    while let Some(line) = lines.next_line()?.filter(|_| lines.number < part.to) {
        let taken = match keyword(line) {
            _ if lines.number < part.from || line.starts_with(['%', '#']) => Ok(()),
            Some((word, rest)) => reader.close_section().and_then(|()| reader.open_section(&word, rest)),
            None => reader.row(line),
        };
        taken.or_else(|cause| malformed(lines.number, cause))?;
    }
    if !reader.has_links {
        if (1..reader.network.names.count).contains(&reader.listed_nodes) {
            malformed(
                lines.number,
                "the file ends among its vertices, before any *Edges or *Arcs, so it is truncated",
            )?;
        }
        reader
            .network
            .remarks
            .doubt("the network has no *Edges or *Arcs; if it should have links, the file is truncated");
    }
    reader.close_section().or_else(|cause| malformed(lines.number, cause))?;
    if has_partitions {
        read_partitions(text, network)?;
    }
    Ok(())
}

/// Takes each partition with a value for every node as an attribute of its name. The first is also called `partition`.
fn read_partitions(text: &str, network: &mut Builder) -> Result<(), Malformed> {
    let mut partitions: Vec<(&str, Vec<&str>)> = Vec::new();
    let mut is_inside = false;
    let mut lines = Lines::new(text);
    while let Some(line) = lines.next_line()? {
        match (keyword(line), partitions.last_mut()) {
            (Some((word, name)), _) if word == "partition" => {
                partitions.push((name.trim_matches('"'), Vec::new()));
                is_inside = true;
            }
            (Some((word, _)), _) => is_inside &= word == "vertices",
            (None, Some((_, values))) if is_inside && !line.starts_with('%') => values.push(line),
            (None, _) => {}
        }
    }
    partitions.retain(|(_, values)| values.len() == network.names.count as usize);
    let first = partitions.first().map(|(_, values)| ("partition", values.clone()));
    for (name, values) in first.into_iter().chain(partitions) {
        (0..).zip(values).for_each(|(node, value)| network.node_attribute(node, name, value));
    }
    Ok(())
}

/// The label that opens the rest of a vertex's line.
fn label(rest: &str) -> String {
    let label = match rest.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next(),
        None => rest.split_whitespace().next(),
    };
    without_references(label.unwrap_or("")).into()
}

impl PajekReader<'_> {
    /// The rows and columns of a `*Matrix`.
    fn matrix_size(&self) -> (u64, u64) {
        let (all, first) = (u64::from(self.network.names.count), u64::from(self.first_mode));
        (if first > 0 { first } else { all }, all - first)
    }

    fn close_section(&self) -> Refusal {
        let (rows, columns) = self.matrix_size();
        match self.section {
            Section::Matrix(values) if values < rows * columns => {
                Err(format!("the matrix is truncated: it has {values} of its {} values", rows * columns))
            }
            _ => Ok(()),
        }
    }

    fn open_section(&mut self, keyword: &str, rest: &str) -> Refusal {
        self.section = match keyword {
            "vertices" => {
                let mut words = rest.split_whitespace();
                self.network.set_nodes(words.next().ok_or("*Vertices needs the number of nodes")?)?;
                let first_mode = words
                    .next()
                    .and_then(|word| word.parse().ok())
                    .filter(|first| (1..self.network.names.count).contains(first));
                (self.first_mode, self.network.modes) = (first_mode.unwrap_or(0), first_mode.map(ModeRule::First));
                Section::Vertices
            }
            "edges" | "arcs" => Section::Pairs,
            "edgeslist" | "arcslist" => Section::Lists,
            "matrix" => Section::Matrix(0),
            "description" => Section::Description,
            _ => return Err(format!("{} is no section of a Pajek network", excerpt(keyword))),
        };
        if matches!(self.section, Section::Pairs | Section::Lists | Section::Matrix(_)) {
            self.has_links = true;
            let own = relation_of(rest).map(|relation| relation.number);
            self.is_of_another = self.relation.is_some() && own != self.relation;
            if !self.is_of_another || own.is_none() {
                self.network.set_direction(Direction::said(!keyword.starts_with("edges")));
            }
        }
        Ok(())
    }

    fn row(&mut self, line: &str) -> Refusal {
        let (rows, columns) = self.matrix_size();
        let is_wanted =
            self.relation.is_none_or(|wanted| relation_of_row(line).map_or(!self.is_of_another, |own| own == wanted));
        let mut words = line.split_whitespace().skip_while(|word| word.ends_with(':'));
        let network = &mut *self.network;
        match &mut self.section {
            Section::Description => {}
            Section::Vertices => {
                let (number, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
                network.labels.push((network.numbered(number)?, label(rest.trim_start())));
                self.listed_nodes += 1;
            }
            Section::Pairs | Section::Lists if !is_wanted => {}
            Section::Pairs => {
                let (a, b) = words.next().zip(words.next()).ok_or("a link needs two nodes")?;
                network.link([network.numbered(a)?, network.numbered(b)?])?;
                // Without a weight, the link's colour or width may come next.
                if let Some(weight) = words.next().filter(|word| !word.starts_with(char::is_alphabetic)) {
                    network.weigh_by_word(weight, WEIGHTS)?;
                }
            }
            Section::Lists => {
                let from = network.numbered(words.next().unwrap_or(line))?;
                words.try_for_each(|to| network.link([from, network.numbered(to.trim_start_matches('-'))?]))?;
            }
            Section::Matrix(read) => {
                for word in words {
                    let value: f64 = word.parse().map_err(|_| format!("{} is not a number", excerpt(word)))?;
                    if *read == rows * columns {
                        return Err(format!("the matrix has more than its {read} values"));
                    }
                    if value != 0.0 && is_wanted {
                        network.link([(*read / columns) as u32, (*read % columns) as u32 + self.first_mode])?;
                        network.weigh(value, Numbers::Entries);
                    }
                    *read += 1;
                }
            }
        }
        Ok(())
    }
}

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let first_mode = export.kind.first_mode().map_or(String::new(), |first| format!(" {first}"));
    // Without a byte-order mark, Pajek takes the names for those of the system's code page.
    if export.names().is_some_and(|names| !names.iter().all(|name| name.is_ascii())) {
        write!(out, "\u{feff}")?;
    }
    writeln!(out, "% {}\n*Vertices {}{first_mode}", export.comment(), export.graph.nodes())?;
    let escaped = |name: &str| {
        let looks_escaped = without_references(name) != name;
        with_references(name, |c| "\"\n\\".contains(c) || (c == '&' && looks_escaped))
    };
    let labels = export.spelt(export.distinct_names().as_deref(), escaped);
    (1..).zip(labels).try_for_each(|(number, label)| writeln!(out, "{number} \"{label}\""))?;
    writeln!(out, "{}", if export.kind.is_directed() { "*Arcs" } else { "*Edges" })?;
    write_numbered(export, |link| link.map(|end| end + 1), b' ', out)
}
