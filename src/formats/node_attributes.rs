//! The attributes of nodes, as text: those of GraphML, GEXF, GML and JSON, Pajek's partitions, and a table's columns.

use crate::text::excerpt;
use hashbrown::HashMap;

/// A message lists no more names than this.
const MOST_LISTED: usize = 64;

#[derive(Debug, Clone, Default)]
pub(super) struct NodeAttributes {
    /// In the order in which they were met.
    columns: Vec<Column>,
    /// The place of each in that list, by its name.
    places: HashMap<String, usize>,
}

#[derive(Debug, Clone, Default)]
struct Column {
    name: String,
    /// The value of the nodes that have none.
    default: String,
    values: Vec<(u32, String)>,
}

impl NodeAttributes {
    fn column(&mut self, name: &str) -> &mut Column {
        let place = *self.places.entry_ref(name).or_insert(self.columns.len());
        if place == self.columns.len() {
            self.columns.push(Column { name: name.into(), ..Column::default() });
        }
        &mut self.columns[place]
    }

    /// A later value of the same node takes the place of an earlier one.
    pub fn add(&mut self, node: u32, name: &str, value: &str) {
        self.column(name).values.push((node, value.into()));
    }

    pub fn set_default(&mut self, name: &str, value: &str) {
        self.column(name).default = value.into();
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    pub fn in_words(&self) -> String {
        let names: Vec<String> = self.names().take(MOST_LISTED).map(excerpt).collect();
        if names.is_empty() { "none".into() } else { names.join(", ") }
    }

    /// The nodes that have a value under exactly this name, each with its value.
    pub fn given(&self, name: &str) -> &[(u32, String)] {
        self.places.get(name).map_or(&[], |&place| &self.columns[place].values)
    }

    /// A value for each node, empty where it has none. The name's letter case counts only if two differ in no more.
    pub fn values(&self, name: &str, nodes: u32) -> Option<Vec<&str>> {
        let column = match self.places.get(name) {
            Some(&place) => &self.columns[place],
            None => self.columns.iter().find(|column| column.name.eq_ignore_ascii_case(name))?,
        };
        let mut by_node = vec![column.default.as_str(); nodes as usize];
        for (node, value) in &column.values {
            by_node[*node as usize] = value.trim();
        }
        Some(by_node)
    }

    /// For each node whether it is of the second mode: as NetworkX's `bipartite` says, and as igraph's `type` does.
    pub fn declared_modes(&self, nodes: u32) -> impl Iterator<Item = Vec<bool>> {
        let declared = ["bipartite", "type"].into_iter().filter(|name| self.places.contains_key(*name));
        declared.filter_map(move |name| self.values(name, nodes)?.into_iter().map(truth).collect())
    }
}

fn truth(value: &str) -> Option<bool> {
    match value {
        "0" | "0.0" | "false" | "False" => Some(false),
        "1" | "1.0" | "true" | "True" => Some(true),
        _ => None,
    }
}
