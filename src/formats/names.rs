//! Node names, numbered in the order in which they first appear.

use super::node_attributes::NodeAttributes;
use hashbrown::{DefaultHashBuilder, HashTable, hash_table::Entry};
use std::hash::BuildHasher;

#[derive(Debug, Clone, Default)]
pub(super) struct Names {
    /// By value, for names that are plain decimal numbers below [`Self::DIRECT`]: the node's number plus 1.
    /// It only spares them the hashing: `007` and `7` stay two names.
    direct: Vec<u32>,
    others: HashTable<(u32, u32, u32)>,
    text: String,
    hasher: DefaultHashBuilder,
    pub count: u32,
    /// Whether a node without a name is called by its number from 0, and not from 1.
    counts_from_zero: bool,
}

impl Names {
    const DIRECT: usize = 1 << 24;

    #[inline]
    fn direct_value(name: &str) -> Option<usize> {
        let digits = name.as_bytes();
        if !(1..=8).contains(&digits.len()) || (digits[0] == b'0' && digits.len() > 1) {
            return None;
        }
        digits
            .iter()
            .try_fold(0, |value, digit| digit.is_ascii_digit().then(|| value * 10 + usize::from(digit - b'0')))
            .filter(|&value| value < Self::DIRECT)
    }

    /// A node without a name.
    pub fn unnamed(&mut self) -> u32 {
        self.count += 1;
        self.count - 1
    }

    /// The names that are not small plain numbers, with their nodes, in no order.
    pub fn spelt(&self) -> impl Iterator<Item = (u32, &str)> {
        self.others.iter().map(|&(node, start, length)| (node, &self.text[start as usize..][..length as usize]))
    }

    pub fn name_of(&self, node: u32) -> String {
        let direct =
            || self.direct.iter().position(|&known| known == node + 1).unwrap_or(node as usize + 1).to_string();
        self.spelt().find(|known| known.0 == node).map_or_else(direct, |known| known.1.into())
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        match Self::direct_value(name) {
            Some(value) => self.direct.get(value)?.checked_sub(1),
            None => {
                let is_it =
                    |&(_, start, length): &(u32, u32, u32)| &self.text[start as usize..][..length as usize] == name;
                self.others.find(self.hasher.hash_one(name), is_it).map(|known| known.0)
            }
        }
    }

    /// The nodes that have one of these names as their label, or as their id if they have no label.
    pub fn called(&self, names: &[&str], labels: &[(u32, String)]) -> Vec<u32> {
        let labels = || labels.iter().filter(|(_, label)| !label.is_empty());
        let by_id =
            names.iter().filter_map(|name| self.find(name)).filter(|&node| labels().all(|label| label.0 != node));
        let by_label = labels().filter(|(_, label)| names.contains(&label.as_str())).map(|label| label.0);
        by_id.chain(by_label).collect()
    }

    /// Two names of one whole number, where one is how pandas or R write it as a float.
    pub fn number_spelt_twice(&self) -> Option<(String, String)> {
        let is_float = |name: &str| name.ends_with('0') && name.contains('.') || name.contains("e+");
        let twins = self.spelt().filter(|(_, name)| is_float(name)).filter_map(|(node, name)| {
            let plain =
                name.parse::<f64>().ok().filter(|value| value.fract() == 0.0 && value.abs() < 1e15)?.to_string();
            self.find(&plain).map(|_| (node, name.to_owned(), plain))
        });
        twins.min().map(|(_, float, plain)| (float, plain))
    }

    #[inline]
    pub fn number(&mut self, name: &str) -> u32 {
        if let Some(value) = Self::direct_value(name) {
            if value >= self.direct.len() {
                self.direct.resize((value + 1).next_power_of_two(), 0);
            }
            if self.direct[value] == 0 {
                self.count += 1;
                self.direct[value] = self.count;
            }
            return self.direct[value] - 1;
        }
        let Self { others, text, hasher, count, .. } = self;
        let spelt = |&(_, start, length): &(u32, u32, u32)| &text[start as usize..][..length as usize];
        match others.entry(hasher.hash_one(name), |known| spelt(known) == name, |known| hasher.hash_one(spelt(known))) {
            Entry::Occupied(known) => known.get().0,
            Entry::Vacant(slot) => {
                slot.insert((*count, text.len() as u32, name.len() as u32));
                text.push_str(name);
                *count += 1;
                *count - 1
            }
        }
    }
}

/// The names of a network's nodes, spelt out only when they are asked for.
#[derive(Debug, Clone, Default)]
pub(crate) struct NodeNames {
    pub(super) ids: Names,
    /// By node, what the file shows in place of its id.
    pub(super) labels: Vec<(u32, String)>,
    /// If the nodes are not in the file's order: each one's number in the file, and the size of the first mode, or 0.
    pub(super) sorted: Option<(Vec<u32>, u32)>,
    /// The nodes whose id in JSON was a number or a list, and not a string.
    pub(super) unquoted: Vec<u32>,
    pub(super) attributes: NodeAttributes,
}

impl NodeNames {
    /// The nodes `0..count`, called by their numbers or by these names.
    pub fn of(count: u32, names: Option<Vec<String>>) -> Self {
        let labels = match names {
            Some(names) => (0..).zip(names).collect(),
            None => Vec::new(),
        };
        Self { ids: Names { count, counts_from_zero: true, ..Names::default() }, labels, ..Self::default() }
    }

    /// The same for nodes that are sorted into modes already, so that the two may share names.
    pub fn in_two_modes(self, first_mode: Option<u32>) -> Self {
        Self { sorted: first_mode.map(|first| ((0..self.ids.count).collect(), first)), ..self }
    }

    /// Each node's number before the nodes were sorted into two modes.
    pub fn origins(&self) -> Vec<u32> {
        self.sorted.as_ref().map_or_else(|| (0..self.ids.count).collect(), |sorted| sorted.0.clone())
    }

    /// From the file's order of the nodes to the network's.
    pub(super) fn arranged<T: Clone>(&self, by_node: Vec<T>) -> Vec<T> {
        match &self.sorted {
            Some((origins, _)) => origins.iter().map(|&node| by_node[node as usize].clone()).collect(),
            None => by_node,
        }
    }

    /// The ids, with these names in their place where they are not empty.
    fn ids_or(&self, names: &[(u32, String)]) -> Vec<String> {
        let first = u32::from(!self.ids.counts_from_zero);
        let mut numbers: Vec<u32> = (first..self.ids.count + first).collect();
        for (value, &node) in (0..).zip(&self.ids.direct).filter(|(_, node)| **node > 0) {
            numbers[node as usize - 1] = value;
        }
        let mut ids: Vec<String> = numbers.iter().map(u32::to_string).collect();
        self.ids.spelt().for_each(|(node, name)| ids[node as usize] = name.into());
        for (node, name) in names.iter().filter(|(_, name)| !name.is_empty()) {
            ids[*node as usize].clone_from(name);
        }
        self.arranged(ids)
    }

    pub(super) fn id_list(&self) -> Vec<String> {
        self.ids_or(&[])
    }

    /// The labels, if they tell the nodes of each mode apart; otherwise the ids.
    pub fn list(&self) -> Vec<String> {
        if !self.labels.is_empty() {
            let labels = self.ids_or(&self.labels);
            let modes = labels.split_at(self.sorted.as_ref().map_or(0, |sorted| sorted.1 as usize));
            if [modes.0, modes.1].into_iter().all(are_distinct) {
                return labels;
            }
        }
        self.id_list()
    }

    /// What a drawing shows, in a format whose nodes go by their ids, if that says more than the names.
    pub fn caption_list(&self) -> Option<Vec<String>> {
        let captions = self.attributes.given("label");
        (!captions.is_empty()).then(|| self.ids_or(captions)).filter(|captions| *captions != self.list())
    }

    /// A further node, and its number in the file's order. Where its name is another's id, it gets an id of its own.
    pub(super) fn add(&mut self, name: &str) -> u32 {
        let is_taken = self.ids.find(name).is_some();
        let node = if is_taken { self.ids.unnamed() } else { self.ids.number(name) };
        if is_taken || !self.labels.is_empty() {
            self.labels.push((node, name.into()));
        }
        node
    }

    /// The lists of names by which another file may call the nodes.
    pub(super) fn spellings(&self) -> Vec<Vec<String>> {
        [Some(self.list()), Some(self.id_list()), self.caption_list()].into_iter().flatten().collect()
    }

    /// Whether the nodes have only their places, as those of a bare matrix.
    pub(crate) fn are_places(&self) -> bool {
        self.ids.direct.is_empty() && self.ids.others.is_empty() && self.labels.iter().all(|label| label.1.is_empty())
    }

    /// Each node's value of an attribute, in the network's order, and empty where it has none. It is `None` if the nodes
    /// have no such attribute.
    pub fn attribute(&self, name: &str) -> Option<Vec<&str>> {
        Some(self.arranged(self.attributes.values(name, self.ids.count)?))
    }

    /// All the attributes, each with its name.
    pub fn all_attributes(&self) -> Vec<(&str, Vec<&str>)> {
        self.attributes.names().filter_map(|name| Some((name, self.attribute(name)?))).collect()
    }

    /// Gives the nodes names, in the order that they had before any sorting into modes.
    pub fn call(&mut self, names: Vec<String>) {
        self.labels = (0..).zip(names).collect();
    }

    /// The names of those attributes, for a message.
    pub fn attributes_in_words(&self) -> String {
        self.attributes.in_words()
    }

    /// For each node, whether JSON writes its name without quotes. It is empty if none is.
    pub fn unquoted_list(&self) -> Vec<bool> {
        if self.unquoted.is_empty() {
            return Vec::new();
        }
        let mut is_unquoted = vec![false; self.ids.count as usize];
        self.unquoted.iter().for_each(|&node| is_unquoted[node as usize] = true);
        self.arranged(is_unquoted)
    }
}

pub(super) fn are_distinct(names: &[String]) -> bool {
    names.iter().collect::<hashbrown::HashSet<_>>().len() == names.len()
}
