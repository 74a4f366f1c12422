//! What the judge says of each node or pair.

use super::rows::LocalRows;
use std::sync::Arc;

/// A row stands out at this q or less.
pub(crate) const MOST_LOCAL_Q: f64 = 0.05;

pub(crate) struct LocalTests {
    pub rows: Arc<LocalRows>,
    pub(super) by_statistic: Vec<Tested>,
}

/// One statistic's rows.
pub(super) struct Tested {
    pub pool_of_row: Vec<u32>,
    pub by_pool: Vec<Spread>,
    /// By row; NaN where there is none.
    pub p: Vec<f64>,
    pub q: Vec<f64>,
    /// Why those that have a p and no q are no tests.
    pub why_no_test: Option<String>,
}

#[derive(Clone, Copy)]
pub(super) struct Spread {
    pub mean: f64,
    pub sd: f64,
    /// For each of its rows, those in which it is defined.
    pub samples: u32,
}

/// One statistic of one node or pair. An undefined number is NaN.
#[derive(Clone, Copy)]
pub(crate) struct LocalRow<'a> {
    pub statistic: &'a str,
    /// A node stands for both.
    pub ends: [u32; 2],
    pub observed: f64,
    pub mean: f64,
    pub sd: f64,
    pub p: f64,
    pub q: f64,
    pub samples: u32,
    why_no_test: Option<&'a str>,
}

impl LocalRow<'_> {
    pub fn z(&self) -> f64 {
        if self.sd > 0.0 { (self.observed - self.mean) / self.sd } else { f64::NAN }
    }

    pub fn ratio(&self) -> Option<f64> {
        Some(self.observed / self.mean).filter(|ratio| ratio.is_finite())
    }

    pub fn stands_out(&self) -> bool {
        self.q <= MOST_LOCAL_Q
    }

    pub fn is_above(&self) -> bool {
        self.observed > self.mean
    }

    pub fn note(&self) -> Option<&str> {
        match self {
            _ if self.observed.is_nan() => Some("undefined for this network"),
            _ if self.samples == 0 => Some("undefined in every sample"),
            _ if self.q.is_nan() => self.why_no_test,
            _ => (self.sd == 0.0).then_some("the same in every sample"),
        }
    }
}

impl LocalTests {
    /// Of the statistic at this place.
    pub fn rows_of(&self, place: usize) -> impl Iterator<Item = LocalRow<'_>> + Send {
        let (statistic, tested) = (&self.rows.statistics[place], &self.by_statistic[place]);
        self.rows.subjects.ends().enumerate().map(move |(row, ends)| {
            let Spread { mean, sd, samples } = tested.by_pool[tested.pool_of_row[row] as usize];
            let (observed, p, q) = (statistic.observed[row], tested.p[row], tested.q[row]);
            LocalRow {
                statistic: &statistic.name,
                ends,
                observed,
                mean,
                sd,
                p,
                q,
                samples,
                why_no_test: tested.why_no_test.as_deref(),
            }
        })
    }

    pub fn all_rows(&self) -> impl Iterator<Item = LocalRow<'_>> + Send {
        (0..self.by_statistic.len()).flat_map(|place| self.rows_of(place))
    }

    /// The first `most` of some rows: findings before the others, and then by falling |z|.
    pub fn strongest<'a>(rows: impl Iterator<Item = LocalRow<'a>>, most: usize) -> Vec<LocalRow<'a>> {
        let strength = |row: &LocalRow| match row.z() {
            z if z.is_nan() => (row.stands_out(), 0.0),
            z => (row.stands_out(), z.abs()),
        };
        let mut strongest: Vec<LocalRow> = Vec::new();
        for row in rows {
            let place = strongest.partition_point(|other| strength(other) >= strength(&row));
            if place < most {
                strongest.insert(place, row);
                strongest.truncate(most);
            }
        }
        strongest
    }

    /// How many rows of the statistic at this place stand out above their mean, and how many below.
    pub fn findings_of(&self, place: usize) -> [usize; 2] {
        let mut counts = [0; 2];
        self.rows_of(place).filter(LocalRow::stands_out).for_each(|row| counts[usize::from(!row.is_above())] += 1);
        counts
    }

    /// `against` are the null's graphs, in words.
    pub fn sentence(&self, against: &str) -> String {
        const MOST_NAMED: usize = 3;
        let rows = &self.rows;
        let mut clauses = Vec::new();
        for (place, statistic) in rows.statistics.iter().enumerate() {
            let [above, below] = self.findings_of(place);
            if above + below > 0 {
                let strongest = Self::strongest(self.rows_of(place).filter(LocalRow::stands_out), MOST_NAMED);
                let names: Vec<String> = strongest.iter().map(|row| rows.name_of(row.ends)).collect();
                let which = if above + below > MOST_NAMED { "most of all " } else { "" };
                clauses.push(format!(
                    "{} is above chance for {above} and below for {below} ({which}{})",
                    statistic.name,
                    names.join(", ")
                ));
            }
        }
        let all = rows.counted(rows.subjects.count());
        if !clauses.is_empty() {
            format!("Of {all}, compared with {against}, {}.", clauses.join("; "))
        } else if self.all_rows().all(|row| row.q.is_nan()) {
            format!("No row is a test against {against}; their notes say why.")
        } else {
            format!("None of {all} stands out against {against}.")
        }
    }
}
