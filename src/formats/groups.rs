//! The group of each node.

use super::missing::is_a_mark;
use super::options::ReadOptions;
use crate::advice::Advice;
use crate::text::excerpt;
use hashbrown::HashMap;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Groups {
    /// The attribute that they came from, and that copies get.
    pub attribute: String,
    /// In the order in which they first appear.
    pub names: Vec<String>,
    /// By node, a place in `names`.
    pub of_node: Vec<u32>,
}

impl Groups {
    /// The attribute of groups that came from none.
    pub const ATTRIBUTE: &str = "group";

    /// From each node's group, which is empty if it has none. The error names such a node by `node_names`.
    pub fn new<'a>(
        attribute: &str,
        by_node: impl IntoIterator<Item = &'a str>,
        node_names: impl FnOnce() -> Vec<String>,
    ) -> Result<Self, String> {
        let mut groups = Self { attribute: attribute.into(), names: Vec::new(), of_node: Vec::new() };
        let mut places = HashMap::new();
        let mut without = Vec::new();
        for (node, name) in by_node.into_iter().enumerate() {
            without.extend(name.is_empty().then_some(node));
            groups.of_node.push(*places.entry(name).or_insert_with(|| {
                groups.names.push(name.into());
                groups.names.len() as u32 - 1
            }));
        }
        match without[..] {
            [] => Ok(groups),
            [node, ref others @ ..] => {
                let more = if others.is_empty() { String::new() } else { format!(", nor have {} more", others.len()) };
                Err(format!("the node {} has no group{more}", excerpt(&node_names()[node])))
            }
        }
    }

    /// The warning on a group that is called by a mark of a missing value. A mark that the options list is an error.
    pub fn doubt_of_marks(&self, options: &ReadOptions) -> Result<Option<String>, String> {
        if let Some(mark) = options.missing.iter().flatten().find(|mark| self.names.contains(mark)) {
            return Err(format!("some nodes have no group, but only the mark {}", excerpt(mark)));
        }
        let are_all_names = options.missing.as_ref().is_some_and(Vec::is_empty);
        Ok(self.names.iter().find(|name| is_a_mark(name) && !are_all_names).map(|mark| {
            let (mark, confirming) = (excerpt(mark), Advice::word("missing", ""));
            format!("took {mark} for a group, but it may mark a missing one; give each node its group, or confirm the name with {confirming}")
        }))
    }

    pub fn name_of(&self, node: u32) -> &str {
        &self.names[self.of_node[node as usize] as usize]
    }

    /// Whether each is spelled as a whole number that any reader can hold.
    pub fn are_numbers(&self) -> bool {
        self.names.iter().all(|name| name.parse::<i32>().is_ok_and(|number| number.to_string() == *name))
    }
}
