//! The role of each row and column of a table that holds a matrix.

use super::cells::{counts, counts_rows, entry, is_words, never_repeats, rises, values};
use super::header;
use super::sample::Sample;
use crate::formats::missing::is_a_mark;
use crate::text::{Row, column_key, decimal};
use hashbrown::HashSet;

/// Headings of a column that numbers or dates the rows.
const OF_ROWS: [&str; 10] = ["id", "no", "nr", "index", "row", "node", "name", "year", "date", "unnamed0"];
/// So many whole numbers seldom rise by chance.
const LEAST_RISING: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Alone or with others, it names the rows.
    Names,
    Entries,
    RowNumbers,
    Spare,
}

pub(super) struct Grid<'a> {
    /// Rows of title and header.
    pub skipped: usize,
    /// By column, if there is a header.
    pub headings: Option<Vec<&'a str>>,
    /// By column.
    pub roles: Vec<Role>,
    /// The columns that name or number the rows by their values alone, which may be chance.
    pub doubtful: Vec<usize>,
    /// The first rows that have entries.
    pub body: Vec<Row<'a>>,
}

fn is_word(cell: &str) -> bool {
    entry(cell).is_none()
}

impl<'a> Grid<'a> {
    /// `None` if no column holds entries.
    pub fn of(sample: &'a Sample, has_header: Option<bool>) -> Option<Self> {
        let titles = header::titles(sample);
        let rows = &sample.rows[titles..];
        let (first, below) = rows.split_first()?;
        let width = below.iter().map(|row| row.fields.len()).max().unwrap_or(0);
        // The first rows of a sheet may leave many zeros empty, but no table is as thin as this.
        if width.max(first.fields.len()) * rows.len() > 1 << 25 {
            return None;
        }
        // R's header has no heading above the rows' names.
        let is_one_short = first.fields.len() + 1 == width
            && below.iter().all(|row| row.fields.len() == width)
            && first.fields.iter().collect::<HashSet<_>>().len() == width - 1
            && (is_words(below, 0)
                || (never_repeats(below, 0) && !is_words(below, width - 1))
                || counts_rows(below, 0));
        let width = width.max(first.fields.len());
        let has_header = has_header.unwrap_or_else(|| is_one_short || is_a_header(first, below, width, sample));
        let headings = has_header.then(|| {
            let mut headings = vec![""; usize::from(is_one_short)];
            headings.extend(first.fields.iter().map(|field| &**field));
            headings.resize(width, "");
            headings
        });
        let body = &rows[usize::from(has_header)..];
        let role_of = |column: usize| {
            let cells = body.iter().map(|row| row.at(column));
            let words = cells.clone().filter(|cell| is_word(cell)).count();
            let numbers = cells.filter(|cell| !cell.is_empty()).count() - words;
            let is_empty = words + numbers == 0 && headings.as_ref().is_some_and(|all| all[column].is_empty());
            let is_names = column == 0 && words > 0 && never_repeats(body, 0);
            if words > numbers || is_empty || is_names { Role::Spare } else { Role::Entries }
        };
        let roles = (0..width).map(role_of).collect();
        let mut grid =
            Self { skipped: titles + usize::from(has_header), headings, roles, doubtful: Vec::new(), body: Vec::new() };
        grid.body = body.iter().filter(|row| !grid.is_a_remark(row)).cloned().collect();
        grid.find_names();
        (grid.columns(Role::Entries).next().is_some() && !grid.body.is_empty()).then_some(grid)
    }

    pub fn columns(&self, role: Role) -> impl Iterator<Item = usize> + Clone {
        (0..self.roles.len()).filter(move |&column| self.roles[column] == role)
    }

    pub fn heading(&self, column: usize) -> &'a str {
        self.headings.as_ref().map_or("", |headings| headings[column])
    }

    /// Whether the row has words and no numbers where the entries are, as one of units has.
    pub fn is_a_remark(&self, row: &Row) -> bool {
        let entries = self.columns(Role::Entries).take_while(|&column| column < row.fields.len());
        // The first column may turn out to number the rows, and this one with them.
        let mut cells = entries.map(|column| (column, row.at(column))).filter(|(_, cell)| !cell.is_empty());
        let is_wordy = |(column, cell)| is_word(cell) || is_a_mark(cell) || (column == 0 && self.headings.is_some());
        let is_nameless = self.headings.is_some() && (row.at(0).is_empty() || is_a_mark(row.at(0)));
        cells.clone().all(is_wordy) && cells.any(|(_, cell)| is_word(cell) || (is_nameless && is_a_mark(cell)))
    }

    /// The columns of numbers that stand first, and whose heading or order says that they are no entries.
    fn find_row_numbers(&mut self, headings: &HashSet<&str>) {
        let (body, columns): (_, Vec<usize>) = (&self.body, self.columns(Role::Entries).take(2).collect());
        for column in columns.into_iter().filter(|_| !headings.is_empty()) {
            let heading = self.heading(column);
            let is_in_order =
                (body.len() > 2 && counts_rows(body, column)) || (body.len() >= LEAST_RISING && rises(body, column));
            let are_headings = never_repeats(body, column) && values(body, column).is_subset(headings);
            let is_before_names = column == 0 && self.roles.get(1) == Some(&Role::Spare) && never_repeats(body, 0);
            let is_headed_so = (heading.is_empty() && (column == 0 || never_repeats(body, column)))
                || OF_ROWS.contains(&column_key(heading).as_str());
            let is_a_corner = column == 0 && headings.iter().all(|other| *other == heading || !is_word(other));
            let is_sure =
                is_headed_so || (is_word(heading) && (are_headings || is_a_corner || (is_before_names && is_in_order)));
            if !(is_sure || (is_word(heading) && (is_in_order || is_before_names))) {
                break;
            }
            self.roles[column] = Role::RowNumbers;
            self.doubtful.extend((!is_sure).then_some(column));
        }
    }

    fn find_names(&mut self) {
        let headings: HashSet<&str> = self.headings.iter().flatten().copied().collect();
        self.find_row_numbers(&headings);
        let (body, first_entries) = (&self.body[..], self.columns(Role::Entries).next().unwrap_or(0));
        let texts: Vec<usize> = self.columns(Role::Spare).filter(|&column| !values(body, column).is_empty()).collect();
        let before: Vec<usize> = texts.iter().copied().filter(|&column| column < first_entries).collect();
        let candidates = [before.clone(), self.columns(Role::RowNumbers).collect(), texts.clone()].concat();
        let is_in_header = |&column: &usize| 2 * values(body, column).intersection(&headings).count() > body.len();
        let own_names: Vec<usize> = candidates
            .iter()
            .copied()
            .filter(|&column| never_repeats(body, column) && !counts_rows(body, column))
            .collect();
        let is_headed_so = |&column: &usize| {
            self.is_headed_as_names(column)
                || (self.heading(column).is_empty() && (column > 0 || before.is_empty() || texts.contains(&0)))
        };
        let stated = candidates.into_iter().find(is_in_header).or_else(|| own_names.iter().copied().find(is_headed_so));
        let names = match stated.or(own_names.first().copied()) {
            Some(column) if column < first_entries || before.len() < 2 => vec![column],
            // A genus and a species name a row together.
            _ if before.is_empty() => self.columns(Role::RowNumbers).take(1).collect(),
            _ => before.clone(),
        };
        // Numbers that tell the rows apart, and do not just count them, may as well be their names.
        self.doubtful
            .extend(own_names.into_iter().filter(|at| self.roles[*at] == Role::RowNumbers && !names.contains(at)));
        for column in names {
            self.roles[column] = Role::Names;
        }
    }

    pub fn is_headed_as_names(&self, column: usize) -> bool {
        ["name", "node"].contains(&column_key(self.heading(column)).as_str())
    }

    /// `None` if the rows have no names.
    pub fn name_of(&self, row: &Row) -> Option<String> {
        let parts: Vec<&str> = self.columns(Role::Names).map(|column| row.at(column)).collect();
        (!parts.is_empty()).then(|| parts.join(" ").trim().into())
    }

    /// Whether every row has a cell in every column.
    pub fn is_filled(&self) -> bool {
        self.body.iter().all(|row| self.columns(Role::Entries).all(|column| !row.at(column).is_empty()))
    }
}

fn is_a_header(first: &Row, below: &[Row], width: usize, sample: &Sample) -> bool {
    let beside = || first.fields[1..].iter().map(|field| &**field);
    let has_numbers = |column: usize| below.iter().any(|row| decimal(row.at(column)).is_some());
    let has_words = (1..width).any(|column| is_word(first.at(column)) && has_numbers(column));
    let are_distinct = beside().collect::<HashSet<_>>().len() + 1 == first.fields.len();
    let has_fractions = beside().any(|cell| decimal(cell).is_some_and(|value| value.fract().abs() > 0.0));
    if has_words || below.is_empty() {
        has_words
    } else if first.at(0).is_empty() {
        // A bare matrix whose diagonal is left empty has an empty corner too, but no names beside it or below it.
        let is_square = if sample.is_whole { below.len() + 1 == width } else { below.len() < width };
        let has_empty_diagonal = is_square && below.iter().zip(1..).all(|(row, at)| row.at(at).is_empty());
        let is_bare = has_empty_diagonal && (has_fractions || !are_distinct);
        !is_bare && below.iter().all(|row| !row.at(0).is_empty() || row.fields.iter().any(|cell| is_word(cell)))
    } else if is_word(first.at(0)) {
        // Columns that are named by numbers, such as years.
        let is_rising = width > 3 && beside().map(decimal).is_sorted();
        are_distinct && !has_fractions && (is_rising || below.iter().all(|row| !is_word(row.at(0))))
    } else {
        // pandas heads the columns with the nodes' numbers, and a square matrix then has a row too many.
        let has_a_row_too_many = sample.is_whole && below.len() == width && width > 2;
        let is_symmetric = || (0..width).all(|a| (0..a).all(|b| below[a].at(b) == below[b].at(a)));
        let may_be_nodes = width > 3 && are_distinct && !has_fractions;
        has_a_row_too_many && (counts(first.fields.iter().map(|field| &**field)) || (may_be_nodes && is_symmetric()))
    }
}
