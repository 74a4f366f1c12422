//! Random networks in each shape of table, under random clutter. None is read as another without a warning, and each
//! question offers a flag that gives the right one.

use super::*;
use crate::graph::Kind;
use rand::seq::{IndexedRandom, SliceRandom};
use std::collections::BTreeMap;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Links,
    Adjacency,
    Incidence,
}

/// Each link's weight, by the names of its ends.
type Weighted = BTreeMap<[String; 2], u32>;

struct Sheet {
    shape: Shape,
    /// The header comes first.
    rows: Vec<Vec<String>>,
    truth: Weighted,
    clutter: Vec<&'static str>,
}

fn pair(a: &str, b: &str) -> [String; 2] {
    [a.min(b).into(), a.max(b).into()]
}

impl Sheet {
    fn random(shape: Shape, rng: &mut Rng) -> Self {
        let height = rng.random_range(6..25);
        let width = if shape == Shape::Incidence { rng.random_range(3..12) } else { height };
        let stem = *["sp", "Genus kind", ""].choose(rng).unwrap();
        let row_names: Vec<String> = (0..height).map(|row| format!("{stem}{}", 101 + 3 * row)).collect();
        let sites = (0..width).map(|column| format!("site{column}")).collect();
        let column_names: Vec<String> = if shape == Shape::Incidence { sites } else { row_names.clone() };
        let (fill, heaviest) = (*[0.3, 0.6, 0.9].choose(rng).unwrap(), *[1, 9, 60].choose(rng).unwrap());
        let mut truth = Weighted::new();
        for (row, a) in row_names.iter().enumerate() {
            for (column, b) in column_names.iter().enumerate() {
                // Each node has a link, since a list holds no others.
                let is_needed = (row + 1) % width == column;
                if a != b && (is_needed || rng.random_bool(if shape == Shape::Incidence { fill } else { fill / 2.0 })) {
                    truth.insert(pair(a, b), rng.random_range(1..=heaviest));
                }
            }
        }
        let mut rows = Vec::new();
        if shape == Shape::Links {
            rows.extend(truth.iter().map(|([a, b], weight)| vec![a.clone(), b.clone(), weight.to_string()]));
            rows.shuffle(rng);
            let ends = *[["source", "target"], ["From", "To"], ["giver", "taker"]].choose(rng).unwrap();
            rows.insert(0, [ends[0], ends[1], "weight"].map(String::from).into());
        } else {
            let (corner, zero) = (*["", "name"].choose(rng).unwrap(), *["0", "0", ""].choose(rng).unwrap());
            rows.push([&[corner.to_owned()], &column_names[..]].concat());
            for a in &row_names {
                let cells = column_names.iter().map(|b| truth.get(&pair(a, b)).map_or(zero.into(), u32::to_string));
                rows.push([a.clone()].into_iter().chain(cells).collect());
            }
        }
        Self { shape, rows, truth, clutter: Vec::new() }
    }

    fn add_column(&mut self, place: usize, heading: &str, cell: impl Fn(usize, &[String]) -> String) {
        for (at, row) in self.rows.iter_mut().enumerate() {
            row.insert(place, if at == 0 { heading.into() } else { cell(at, row) });
        }
    }

    fn has(&mut self, clutter: &'static str, rng: &mut Rng) -> bool {
        let has = rng.random_bool(0.25);
        self.clutter.extend(has.then_some(clutter));
        has
    }

    fn add_clutter(&mut self, rng: &mut Rng) {
        let (is_a_list, width) = (self.shape == Shape::Links, self.rows[0].len());
        let sum = |cells: &[String]| cells.iter().filter_map(|cell| cell.parse::<u32>().ok()).sum::<u32>().to_string();
        if self.has("missing marks", rng) {
            let mark = (*["NA", "-", "NULL", "#N/A"].choose(rng).unwrap()).to_owned();
            if is_a_list {
                let lacking = vec![self.rows[1][0].clone(), mark, "1".into()];
                self.rows.insert(rng.random_range(1..self.rows.len()), lacking);
            } else if let Some(zero) = self.rows[2..].iter_mut().flatten().find(|cell| *cell == "0") {
                *zero = mark;
            }
        }
        if self.has("row of totals", rng) {
            let column = |at: usize| self.rows[1..].iter().map(|row| row[at].clone()).collect::<Vec<_>>();
            let mut totals: Vec<String> = (0..width).map(|at| sum(&column(at))).collect();
            totals[0] = "Total".into();
            if is_a_list {
                totals[1].clear();
            }
            self.rows.push(totals);
        }
        if !is_a_list && self.has("column of totals", rng) {
            let heading = *["Total", "Sum", "Abundance"].choose(rng).unwrap();
            self.add_column(*[1, width].choose(rng).unwrap(), heading, |_, row| sum(&row[1..]));
        }
        if self.has("spare column", rng) {
            let (last, kinds) = (self.rows[0].len(), *[3, 1000].choose(rng).unwrap());
            let place = *[0, if is_a_list { 2 } else { 1 }, last].choose(rng).unwrap();
            self.add_column(place, "remark", |at, _| format!("note {}", at % kinds));
        }
        if self.has("row numbers", rng) {
            let first = rng.random_range(0..2);
            self.add_column(0, ["", "no"].choose(rng).unwrap(), |at, _| (at - first).to_string());
        }
        if !is_a_list && self.has("units", rng) {
            let unit =
                |heading: &String| if ["", "name", "no", "remark"].contains(&&**heading) { "" } else { "visits" };
            self.rows.insert(1, self.rows[0].iter().map(|heading| unit(heading).into()).collect());
        }
        if self.has("title", rng) {
            let mut title = vec![String::new(); *[1, self.rows[0].len()].choose(rng).unwrap()];
            title[0] = "Survey of 2019".into();
            self.rows.splice(0..0, [title, Vec::new()]);
        }
    }

    fn is(&self, read: &Contents) -> bool {
        let names = read.names.list();
        let weights = read.graph.link_weights().unwrap_or_default();
        let ends = read.graph.links().iter().map(|&[a, b]| pair(&names[a as usize], &names[b as usize]));
        let found: Weighted = ends.zip(weights.iter().map(|&weight| weight as u32)).collect();
        let rows = if let Kind::TwoMode(rows) = read.kind { rows as usize } else { names.len() };
        let has_no_further_rows = !read.graph.degrees()[..rows].contains(&0);
        found == self.truth && has_no_further_rows && (rows < names.len()) == (self.shape == Shape::Incidence)
    }
}

/// The options that each line of a question offers, and the nodes and links that it promises.
fn offers(question: &str, options: &ReadOptions) -> Vec<(ReadOptions, String)> {
    let mut offers = Vec::new();
    for (flags, size) in question.lines().filter_map(|line| line.split_once(": add ")?.1.split_once(" (")) {
        let mut options = options.clone();
        for flag in flags.split(' ').collect::<Vec<_>>().chunks(2) {
            match flag[0] {
                "--input-format" => options.format = Some(flag[1].parse().unwrap()),
                "--columns" => options.columns = flag[1].split_once(',').map(|(a, b)| [a.into(), b.into()]),
                "--link-weights" => options.link_weights = Some(flag[1].into()),
                other => panic!("{other} settles no table like this"),
            }
        }
        offers.push((options, size.into()));
    }
    offers
}

#[test]
fn clutter_never_gives_another_network_without_a_word() {
    const CASES: usize = 500;
    let mut rng = Rng::seed_from_u64(7);
    let mut outcomes = BTreeMap::new();
    let mut faults = Vec::new();
    for shape in [Shape::Links, Shape::Adjacency, Shape::Incidence].repeat(CASES) {
        let mut sheet = Sheet::random(shape, &mut rng);
        sheet.add_clutter(&mut rng);
        let delimiter = *[",", ";", "\t"].choose(&mut rng).unwrap();
        let text: String = sheet.rows.iter().map(|row| row.join(delimiter) + "\n").collect();
        let options = ReadOptions { weighted: true, ..ReadOptions::default() };
        // A marked end is a node until a flag drops it, whichever way the table is read.
        let marks = Some(["NA", "-", "NULL", "#N/A"].map(String::from).into());
        let read = |options: &ReadOptions| parse(text.clone().into(), None, options).map(|read| read.selected(options));
        let is_right = |options: &ReadOptions| {
            read(&ReadOptions { missing: marks.clone(), ..options.clone() }).is_ok_and(|read| sheet.is(&read))
        };
        let outcome = match read(&options) {
            Ok(read) if sheet.is(&read) => "read",
            Ok(read) if read.remarks.doubts.is_empty() => "misread",
            Ok(_) if is_right(&options) => "warned of a marked end",
            Ok(_) => "warned",
            Err(question) => {
                let offers = offers(&question.cause, &options);
                for (options, size) in &offers {
                    let graph = read(options).unwrap().graph;
                    assert!(
                        size.starts_with(&format!("{} nodes, {} link", graph.nodes(), graph.links().len())),
                        "{size}"
                    );
                }
                if offers.iter().any(|(options, _)| is_right(options)) { "asked" } else { "refused" }
            }
        };
        *outcomes.entry((shape, outcome)).or_insert(0) += 1;
        if ["misread", "refused"].contains(&outcome) {
            let said = read(&options).map_or_else(|error| error.cause, |read| format!("{:?}", read.remarks));
            faults.push(format!(
                "{outcome}: {shape:?} with {:?}: {said}\n{}",
                sheet.clutter,
                &text[..text.len().min(260)]
            ));
        }
    }
    println!("{outcomes:?}");
    assert!(faults.is_empty(), "{} cases, such as\n{}", faults.len(), faults[..faults.len().min(12)].join("\n\n"));
    for shape in [Shape::Links, Shape::Adjacency, Shape::Incidence] {
        assert!(outcomes[&(shape, "read")] > CASES * 6 / 10, "{outcomes:?}");
    }
}
