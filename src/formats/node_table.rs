//! A table with a row for each node, its name first. Its other columns become the nodes' attributes.

use super::contents::Contents;
use super::group_file::NODE_HEADINGS;
use super::margins::may_name_a_total;
use super::syntax::counted;
use crate::text::{Delimiter, Row, Rows, column_key, excerpt};
use hashbrown::{HashMap, HashSet};

/// The rows among which a header is looked for.
const HEADER_ROWS: usize = 20;
/// If the first column names no node, the names are looked for among so many.
const MOST_COLUMNS: usize = 64;

struct NodeTable<'a> {
    /// The column of the names.
    names: usize,
    /// The other columns, each with its heading, or else its number from 1.
    attributes: Vec<(usize, String)>,
    rows: &'a [Row<'a>],
}

impl<'a> NodeTable<'a> {
    /// `known` are the names of the network's nodes, which may be only their places.
    fn of(rows: &'a [Row<'a>], known: &HashSet<&str>, are_places: bool) -> Result<Self, String> {
        let widest = rows.iter().take(HEADER_ROWS).map(|row| row.fields.len()).max().unwrap_or(0);
        // A title, or headings that span several columns.
        let is_title = |row: &&Row| {
            let has_gaps = row.fields.len() < widest && row.fields.iter().skip(1).any(|field| field.is_empty());
            (row.fields.len() == 1 || row.fields.len() + 1 < widest || has_gaps) && !known.contains(row.at(0))
        };
        let has_attributes = rows.iter().any(|row| row.fields.len() > 1);
        let titles = if has_attributes { rows.iter().take(HEADER_ROWS).take_while(is_title).count() } else { 0 };
        let rows = &rows[titles..];
        let Some((first, below)) = rows.split_first() else { return Err("the table of nodes is empty".into()) };
        let has_usual_heading = NODE_HEADINGS.contains(&column_key(first.at(0)).as_str());
        let has_header = !known.contains(first.at(0)) && (has_attributes || has_usual_heading);
        let mut rows = if has_header { below } else { rows };
        if let [above @ .., last] = rows
            && may_name_a_total(last.at(0))
            && !known.contains(last.at(0))
        {
            rows = above;
        }

        let width = rows.iter().map(|row| row.fields.len()).max().unwrap_or(0);
        let mut headings: Vec<&str> = first.fields.iter().filter(|_| has_header).map(|field| &**field).collect();
        // R's header has no heading above the rows' names.
        if has_header && rows.iter().all(|row| row.fields.len() == headings.len() + 1) {
            headings.insert(0, "");
        }
        if let Some(row) = rows.iter().find(|row| has_header && row.fields.len() > headings.len()) {
            let (line, found, named) = (row.line, row.fields.len(), headings.len());
            return Err(format!(
                "line {line}: the row has {found} columns and the header {named}; quote names that hold the delimiter"
            ));
        }
        // pandas and R write the rows' numbers first, under no heading.
        let found_in = |column: usize| rows.iter().filter(|row| known.contains(row.at(column))).count();
        let has_names_second = headings.get(1).is_some_and(|heading| NODE_HEADINGS.contains(&&*column_key(heading)));
        let is_second_better =
            found_in(1) > found_in(0) || (has_names_second && (are_places || found_in(1) == found_in(0)));
        let is_numbered = headings.first() == Some(&"") && is_second_better;
        let mut names = usize::from(is_numbered);
        if found_in(names) == 0 && !are_places {
            names = (0..width.min(MOST_COLUMNS)).find(|&column| 2 * found_in(column) > rows.len()).unwrap_or(names);
        }
        // A row of units.
        if has_header && rows.first().is_some_and(|row| matches!(row.at(names), "" | "-") && !known.contains("-")) {
            rows = &rows[1..];
        }
        let mut attributes: Vec<(usize, String)> = Vec::new();
        let mut seen = HashSet::new();
        for column in (usize::from(is_numbered)..width.max(headings.len())).filter(|&column| column != names) {
            let heading = headings.get(column).filter(|heading| !heading.is_empty());
            let heading = heading.map_or_else(|| (column + 1).to_string(), ToString::to_string);
            if !seen.insert(heading.clone()) {
                return Err(format!("line {}: two columns are called {}", first.line, excerpt(&heading)));
            }
            attributes.push((column, heading));
        }
        Ok(Self { names, attributes, rows })
    }

    fn rows_by_name(&self) -> Result<HashMap<&'a str, &'a Row<'a>>, String> {
        let mut by_name = HashMap::new();
        for row in self.rows {
            let name = row.at(self.names);
            if name.is_empty() {
                return Err(format!("line {}: the row has no name", row.line));
            }
            if let Some(earlier) = by_name.insert(name, row).filter(|earlier| earlier.fields != row.fields) {
                return Err(format!("line {}: the node {} is on line {} too", row.line, excerpt(name), earlier.line));
            }
        }
        Ok(by_name)
    }

    /// `origin` is the node's number in the network's file.
    fn give(&self, row: &Row, origin: u32, network: &mut Contents) {
        for (column, heading) in self.attributes.iter().take_while(|(column, _)| *column < row.fields.len()) {
            network.names.attributes.add(origin, heading, row.at(*column));
        }
    }

    /// A column that has one value in the first mode and another in the second, with those values. `row_of` is by node.
    fn column_of_modes(&self, row_of: &[Option<&'a Row<'a>>], first_mode: usize) -> Option<(usize, [&'a str; 2])> {
        let modes = [&row_of[..first_mode], &row_of[first_mode..]];
        self.attributes.iter().find_map(|&(column, _)| {
            let [first, second] = modes.map(|rows| {
                let value = rows.iter().flatten().next()?.at(column);
                rows.iter().flatten().all(|row| row.at(column) == value).then_some(value)
            });
            (first? != second?).then_some((column, [first?, second?]))
        })
    }
}

/// Gives the network's nodes their attributes, and adds those that only the table has.
pub(super) fn add(text: &str, delimiter: Delimiter, network: &mut Contents) -> Result<(), String> {
    let rows = Rows::new(text, delimiter, true).take(usize::MAX, usize::MAX).map_err(|error| error.to_string())?;
    let spellings = network.names.spellings();
    let table =
        NodeTable::of(&rows, &spellings.iter().flatten().map(String::as_str).collect(), network.names.are_places())?;
    let by_name = table.rows_by_name()?;
    let found = |names: &&Vec<String>| names.iter().filter(|name| by_name.contains_key(name.as_str())).count();
    let names = spellings.iter().rev().max_by_key(found).unwrap_or(&spellings[0]);
    let origins = network.names.origins();

    if network.names.are_places() && found(&names) < names.len() && table.rows.len() == names.len() {
        network.remarks.note("the nodes have no names, so they took those of the table of nodes, in its order");
        for (origin, row) in (0..).zip(table.rows) {
            network.names.labels.push((origin, row.at(table.names).into()));
            table.give(row, origin, network);
        }
        return Ok(());
    }
    if found(&names) == 0 {
        return Err(format!(
            "its first column names none of the network's {}, such as {}",
            counted(names.len(), "node"),
            excerpt(&names[0])
        ));
    }
    let row_of: Vec<Option<&Row>> = names.iter().map(|name| by_name.get(name.as_str()).copied()).collect();
    for (row, &origin) in row_of.iter().zip(&origins) {
        if let Some(row) = row {
            table.give(row, origin, network);
        }
    }
    if let Some(node) = row_of.iter().position(Option::is_none) {
        let lacking = counted(names.len() - found(&names), "node");
        network
            .remarks
            .doubt(format!("the table of nodes has no row for {lacking}, such as {}", excerpt(&names[node])));
    }
    let mut known: HashSet<&str> = names.iter().map(String::as_str).collect();
    let unlinked: Vec<&Row> = table.rows.iter().filter(|row| known.insert(row.at(table.names))).collect();
    add_isolated(&table, &unlinked, &row_of, network);
    Ok(())
}

fn add_isolated<'a>(table: &NodeTable<'a>, unlinked: &[&Row], row_of: &[Option<&'a Row<'a>>], network: &mut Contents) {
    let Some(first) = unlinked.first() else { return };
    let first_mode = network.kind.first_mode().map(|first| first as usize);
    let column_of_modes = first_mode.and_then(|first_mode| table.column_of_modes(row_of, first_mode));
    let mut modes = [network.names.origins(), Vec::new()];
    modes[1] = modes[0].split_off(first_mode.unwrap_or(0));
    let mut added = 0;
    for row in unlinked {
        let mode = match (first_mode, column_of_modes) {
            (None, _) => Some(1),
            (Some(_), Some((column, values))) => values.iter().position(|value| *value == row.at(column)),
            (Some(_), None) => None,
        };
        let Some(mode) = mode else { continue };
        let origin = network.names.add(row.at(table.names));
        table.give(row, origin, network);
        modes[mode].push(origin);
        added += 1;
    }
    if added < unlinked.len() {
        network.remarks.doubt(format!(
            "left out {} of the table with no link and no known mode; give the table a column that tells the two modes apart",
            counted(unlinked.len() - added, "node")
        ));
    }
    if added > 0 {
        let example = if added == unlinked.len() {
            format!(", such as {}", excerpt(first.at(table.names)))
        } else {
            String::new()
        };
        network.remarks.note(format!("added {} from the table of nodes{example}", counted(added, "isolated node")));
        network.keep_nodes(modes.concat(), modes[0].len() as u32);
    }
}
