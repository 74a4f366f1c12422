//! The null that keeps a table's row totals and column totals, and nothing else: each visit finds its partners at random.
//!
//! So a table has the weight 1/∏ a_ij!, and its links and degrees change. Every table is drawn exactly, with no chain.

use crate::advice::Advice;
use crate::error::Result;
use crate::graph::{Graph, Kind};
use crate::null::definition::{Definition, Shade, Speciality};
use crate::null::generator::{Drawn, Generator, Piloted, Request, Room, Setup};
use crate::null::original::Original;
use crate::observable::Observable;
use crate::random::{Rng, index_below, stream};
use crate::stats::{Draw, MOST_BALLS, Urns};
use rand::Rng as _;

pub(super) const DEFINITION: Definition = Definition {
    obstacle,
    is_a_chain: false,
    block: BLOCK,
    graphs: "random tables with the same row and column totals",
    kept: "these row and column totals",
    method: "keeps every row's and column's total, and lets each count find its row and column at random (Patefield, 1981)",
    sources: &["W. M. Patefield, Appl. Stat. 30, 91 (1981)"],
    speciality: Some(Speciality {
        statistics: &[Observable::Specialisation, Observable::WeightedNodf, Observable::Nodf],
        note: || {
            format!(
                "the link weights are whole numbers. If they are counts, {} keeps only their totals, and tests specialisation",
                Advice::word("null", "counts")
            )
        },
        warning: |null| {
            format!(
                "the {null} null keeps the set of link weights, which holds most of the specialisation, so that row says little; use {}",
                Advice::word("null", "counts")
            )
        },
    }),
    shade: Shade::Colour(4),
    shape: 4,
    ..Definition::with_pilot(pilot)
};

/// A table is so cheap that a short block would cost more to keep than to draw.
const BLOCK: usize = 40;

fn obstacle(network: Original) -> Option<String> {
    let (Kind::TwoMode(_), Some(weights)) = (network.kind, network.graph.link_weights()) else {
        return Some(format!(
            "tables of counts, with two modes and no directions; read one with {} {}",
            Advice::BIPARTITE,
            Advice::WEIGHTED
        ));
    };
    if let Some(weight) = weights.iter().find(|weight| weight.fract() != 0.0 || **weight < 0.0) {
        return Some(format!(
            "counts, which it deals out one by one, and the link weight {weight} is no whole number of 0 or more"
        ));
    }
    (weights.iter().sum::<f64>() > MOST_BALLS as f64)
        .then(|| format!("tables whose counts add up to at most {MOST_BALLS:e}"))
}

/// A row or a column that has counts.
#[derive(Clone, Copy)]
struct Margin {
    node: u32,
    total: u64,
}

struct Tables {
    nodes: u32,
    /// By rising total. The last row takes what the others leave, and so does the last column.
    rows: Vec<Margin>,
    columns: Vec<Margin>,
    /// The network's, for a guess at a table's.
    links: usize,
    way: Way,
    seed: u64,
}

enum Way {
    /// For few counts: the column of each.
    Shuffling(Vec<u32>),
    /// Patefield's (Appl. Stat. 30, 91), whose cost hardly grows with the counts.
    CellByCell(Urns),
}

fn pilot(request: &Request) -> Result<Piloted> {
    /// One hypergeometric draw costs about as much as shuffling this many counts.
    const COUNTS_PER_CELL: u64 = 16;
    const MOST_SHUFFLED: u64 = 1 << 24;
    let graph = request.network.graph;
    let mut margins: Vec<Margin> = (0..graph.nodes() as u32).map(|node| Margin { node, total: 0 }).collect();
    for (link, &weight) in graph.links().iter().zip(graph.link_weights().unwrap_or_default()) {
        link.iter().for_each(|&end| margins[end as usize].total += weight as u64);
    }
    margins.retain(|margin| margin.total > 0);
    margins.sort_by_key(|margin| margin.total);
    let first_mode = request.network.kind.first_mode().unwrap_or(0);
    let (rows, columns): (Vec<Margin>, Vec<Margin>) = margins.iter().partition(|margin| margin.node < first_mode);

    let all: u64 = rows.iter().map(|row| row.total).sum();
    let way = if all <= MOST_SHUFFLED.min(COUNTS_PER_CELL * (rows.len() * columns.len()) as u64) {
        Way::Shuffling(
            (0..).zip(&columns).flat_map(|(at, column)| std::iter::repeat_n(at, column.total as usize)).collect(),
        )
    } else {
        Way::CellByCell(Urns::new(all))
    };
    let room = if rows.len().min(columns.len()) < 2 { Room::None } else { Room::Wide };
    let tables =
        Tables { nodes: graph.nodes() as u32, rows, columns, links: graph.links().len(), way, seed: request.seed };
    Ok(Piloted { generator: Box::new(tables), setup: Setup::of(room) })
}

/// A table on its way.
struct Cells<'a> {
    columns: &'a [Margin],
    /// By column, the counts that no row has yet.
    left: Vec<u64>,
    links: Vec<[u32; 2]>,
    counts: Vec<f64>,
}

impl Cells<'_> {
    #[inline]
    fn put(&mut self, row: Margin, column: usize, count: u64) {
        if count > 0 {
            self.left[column] -= count;
            self.links.push([row.node, self.columns[column].node]);
            self.counts.push(count as i64 as f64);
        }
    }
}

impl Tables {
    /// `visits` are those of [`Way::Shuffling`], in any order.
    fn draw(&self, visits: &mut [u32], rng: &mut Rng) -> Result<Graph> {
        let left = self.columns.iter().map(|column| column.total).collect();
        let room = 2 * self.links;
        let mut cells =
            Cells { columns: &self.columns, left, links: Vec::with_capacity(room), counts: Vec::with_capacity(room) };
        if let Some((&last, others)) = self.rows.split_last() {
            match &self.way {
                Way::Shuffling(_) => shuffle(others, visits, &mut cells, rng),
                Way::CellByCell(urns) => draw_each_cell(others, urns, &mut cells, rng),
            }
            (0..self.columns.len()).for_each(|column| cells.put(last, column, cells.left[column]));
        }
        Graph::new(self.nodes, cells.links).with_link_weights(cells.counts)
    }
}

/// Each row in turn takes its total of the visits that are left.
fn shuffle(rows: &[Margin], visits: &mut [u32], cells: &mut Cells, rng: &mut Rng) {
    let mut counts = vec![0u32; cells.columns.len()];
    let mut reached = vec![0; cells.columns.len() + 1];
    let mut left = visits.len();
    // A copy of the generator stays in registers.
    let mut local = rng.clone();
    for &row in rows {
        let mut partners = 0;
        for _ in 0..row.total {
            visits.swap(index_below(local.next_u64(), left), left - 1);
            left -= 1;
            let column = visits[left] as usize;
            reached[partners] = column;
            partners += usize::from(counts[column] == 0);
            counts[column] += 1;
        }
        for &column in &reached[..partners] {
            cells.put(row, column, std::mem::take(&mut counts[column]).into());
        }
    }
    *rng = local;
}

/// Given the cells before it, a cell's count is hypergeometric.
fn draw_each_cell(rows: &[Margin], urns: &Urns, cells: &mut Cells, rng: &mut Rng) {
    for &row in rows {
        let mut all: u64 = cells.left.iter().sum();
        let mut drawn = row.total;
        for column in 0..cells.columns.len() {
            let marked = cells.left[column];
            let count = urns.marked_among(Draw { all, marked, drawn }, rng);
            cells.put(row, column, count);
            all -= marked;
            drawn -= count;
        }
    }
}

impl Generator for Tables {
    fn each_of_block(
        &self,
        block: usize,
        count: usize,
        _: &dyn Fn() -> bool,
        take: &mut dyn FnMut(Drawn) -> Result,
    ) -> Result {
        let mut rng = stream(self.seed, &format!("counts {block}"));
        let mut visits = if let Way::Shuffling(visits) = &self.way { visits.clone() } else { Vec::new() };
        (block * BLOCK..).take(count).try_for_each(|number| take(Drawn::new(number, self.draw(&mut visits, &mut rng)?)))
    }
}
