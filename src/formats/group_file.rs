//! A table of nodes and their groups.

use super::groups::Groups;
use super::remarks::Remarks;
use super::syntax::counted;
use crate::text::{Delimiter, Malformed, Row, Rows, column_key, excerpt, malformed};
use hashbrown::{HashMap, HashSet};

/// The usual headings, without case or punctuation.
pub(super) const NODE_HEADINGS: [&str; 6] = ["node", "id", "nodeid", "name", "vertex", "label"];
const GROUP_HEADINGS: [&str; 7] = ["group", "community", "module", "cluster", "partition", "block", "class"];
/// The rows among which a header is looked for.
const HEADER_ROWS: usize = 20;

/// Where the nodes and the groups are.
struct Columns {
    /// Rows of title and header.
    skipped: usize,
    node: usize,
    group: usize,
}

impl Columns {
    fn of(rows: &[Row]) -> Result<Self, Malformed> {
        for (at, row) in rows.iter().take(HEADER_ROWS).enumerate() {
            let column_of = |heading: &&str| row.fields.iter().position(|field| column_key(field) == *heading);
            let node = NODE_HEADINGS.iter().find_map(column_of);
            let group = GROUP_HEADINGS.iter().find_map(column_of);
            // R's header has no heading above the rows' names.
            let indent = usize::from(rows.get(at + 1).is_some_and(|next| next.fields.len() == row.fields.len() + 1));
            match (node, group) {
                (Some(node), Some(group)) => {
                    return Ok(Self { skipped: at + 1, node: node + indent, group: group + indent });
                }
                (Some(node), None) if at == 0 && row.fields.len() == 2 && indent == 0 => {
                    return Ok(Self { skipped: 1, node, group: 1 - node });
                }
                _ => {}
            }
        }
        // pandas and R write the rows' numbers first, under no heading.
        if rows.first().is_some_and(|header| header.fields.len() == 3 && header.at(0).is_empty()) {
            return Ok(Self { skipped: 1, node: 1, group: 2 });
        }
        let wrong =
            rows.iter().find(|row| row.width() > 2).or(rows.first().filter(|_| rows.iter().all(|row| row.width() < 2)));
        match wrong {
            Some(row) => malformed(
                row.line,
                format!(
                    "a file of groups needs two columns, or the headings `node` and `group`, but this row is {}",
                    excerpt(&row.fields.join(" | "))
                ),
            ),
            None => Ok(Self { skipped: 0, node: 0, group: 1 }),
        }
    }
}

/// Of the `spellings` of the nodes' names, it takes the first that the table has most of.
pub(super) fn read(
    text: &str,
    delimiter: Delimiter,
    spellings: Vec<Vec<String>>,
    remarks: &mut Remarks,
) -> Result<Groups, String> {
    let rows = Rows::new(text, delimiter, true).take(usize::MAX, usize::MAX).map_err(|error| error.to_string())?;
    let columns = Columns::of(&rows).map_err(|error| error.to_string())?;
    let mut group_of: HashMap<&str, &str> = HashMap::new();
    for row in &rows[columns.skipped..] {
        let (node, group) = (row.at(columns.node), row.at(columns.group));
        if let Some(earlier) = group_of.insert(node, group).filter(|&earlier| earlier != group) {
            let [node, group, earlier] = [node, group, earlier].map(excerpt);
            return Err(format!("line {}: the node {node} is in two groups, {earlier} and {group}", row.line));
        }
    }
    let found = |names: &Vec<String>| names.iter().filter(|name| group_of.contains_key(name.as_str())).count();
    let names = spellings.into_iter().rev().max_by_key(found).unwrap_or_default();
    let by_node = names.iter().map(|name| group_of.get(name.as_str()).copied().unwrap_or(""));
    let groups = Groups::new(Groups::ATTRIBUTE, by_node, || names.clone())?;
    let unused = group_of.len() - names.iter().collect::<HashSet<_>>().len();
    if unused > 0 {
        remarks.note(format!("passed over {} of the groups' file with no node of the network", counted(unused, "row")));
    }
    Ok(groups)
}
