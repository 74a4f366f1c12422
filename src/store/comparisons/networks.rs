//! Each network once, with its names, groups, places and link weights.

use super::record::FIRST_FORMAT;
use crate::error::Result;
use crate::formats::Groups;
use crate::graph::{Graph, Kind, Places};
use crate::null::Original;
use crate::store::Store;
use crate::store::damage::damaged;
use crate::store::digest::Digest;
use crate::store::explain::Attempt;
use rusqlite::{OptionalExtension, params, types::Null};
use std::borrow::Cow;
use std::sync::Arc;

pub(crate) struct NetworkRecord<'a> {
    pub graph: Cow<'a, Graph>,
    pub kind: Kind,
    pub names: Vec<String>,
    pub groups: Option<Groups>,
    pub places: Option<Arc<Places>>,
}

impl NetworkRecord<'_> {
    pub fn original(&self) -> Original<'_> {
        Original {
            graph: &self.graph,
            kind: self.kind,
            groups: self.groups.as_ref().map(|groups| &groups.of_node[..]),
            places: self.places.as_ref(),
        }
    }

    fn group_of(&self, node: u32) -> Option<&str> {
        self.groups.as_ref().map(|groups| groups.name_of(node))
    }

    /// Equal only for equal networks.
    pub fn key(&self) -> String {
        let mut digest = Digest::default();
        digest.count(self.kind.is_directed().into());
        digest.count(self.kind.first_mode().map_or(0, |first| 1 + first as usize));
        digest.texts(&self.names);
        for node in 0..self.graph.nodes() as u32 {
            digest.text(self.group_of(node).unwrap_or_default());
        }
        digest.count(self.graph.links().len());
        self.graph.links().as_flattened().iter().for_each(|&end| digest.count(end as usize));
        self.graph.link_weights().into_iter().flatten().for_each(|&weight| digest.real(weight));
        if let Some(places) = &self.places {
            (0..places.nodes()).flat_map(|node| places.of_node(node)).for_each(|&number| digest.real(number));
        }
        digest.key()
    }
}

impl Store<'_> {
    /// The id of the network with this key, which is added if it is new.
    pub(super) fn add_network(&self, network: &NetworkRecord, key: &str) -> Attempt<i64> {
        let find = "SELECT network_id FROM networks WHERE network_key = ?";
        if let Some(id) = self.db.query_row(find, [key], |row| row.get(0)).optional()? {
            // New work is not built on a damaged copy.
            self.network(id)?;
            return Ok(id);
        }
        let NetworkRecord { graph, kind, names, .. } = network;
        self.db.execute(
            "INSERT INTO networks (nodes, links, directed, first_mode, network_key) VALUES (?, ?, ?, ?, ?)",
            params![graph.nodes() as i64, graph.links().len() as i64, kind.is_directed(), kind.first_mode(), key],
        )?;
        let id = self.db.last_insert_rowid();
        let mut add_node = self.db.prepare_cached("INSERT INTO network_nodes VALUES (?, ?, ?, ?)")?;
        for (node, name) in (0..).zip(names) {
            add_node.execute(params![id, node, name, network.group_of(node)])?;
        }
        let mut add_link = self.db.prepare_cached("INSERT INTO network_links VALUES (?, ?, ?, ?)")?;
        for (at, [source, target]) in graph.links().iter().enumerate() {
            add_link.execute(params![id, source, target, graph.link_weights().map(|weights| weights[at])])?;
        }
        if let Some(places) = &network.places {
            self.add_places(id, places)?;
        }
        Ok(id)
    }

    fn add_places(&self, network: i64, places: &Places) -> Attempt {
        let mut add = self.db.prepare_cached("INSERT INTO network_places VALUES (?, ?, ?, ?, ?, ?)")?;
        for node in 0..places.nodes() {
            match (places, places.of_node(node)) {
                (Places::Positions(_), &[x, y, z]) => add.execute(params![network, node, x, y, z, Null])?,
                (_, distances) => {
                    let bytes: Vec<u8> = distances.iter().flat_map(|distance| distance.to_le_bytes()).collect();
                    add.execute(params![network, node, Null, Null, Null, bytes])?
                }
            };
        }
        Ok(())
    }

    fn places(&self, network: i64) -> Attempt<Option<Arc<Places>>> {
        let (mut points, mut rows) = (Vec::new(), Vec::new());
        if self.format()? > FIRST_FORMAT {
            self.all(
                "SELECT x, y, z, distances FROM network_places WHERE network_id = ? ORDER BY node",
                [network],
                |row| {
                    match row.get::<_, Option<Vec<u8>>>(3)? {
                        Some(bytes) => rows.push(bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect()),
                        None => points.push([row.get(0)?, row.get(1)?, row.get(2)?]),
                    }
                    Ok(())
                },
            )?;
        }
        let places = if rows.is_empty() { Places::Positions(points) } else { Places::Distances(rows) };
        Ok((places.nodes() > 0).then(|| Arc::new(places)))
    }

    /// Fails unless it is the network that was stored.
    pub fn network(&self, id: i64) -> Result<NetworkRecord<'static>> {
        self.consistently(|| {
            let (is_directed, first_mode, key): (bool, Option<u32>, String) = self.db.query_row(
                "SELECT directed, first_mode, network_key FROM networks WHERE network_id = ?",
                [id],
                |row| row.try_into(),
            )?;
            let nodes: Vec<(String, Option<String>)> = self.all(
                "SELECT name, group_name FROM network_nodes WHERE network_id = ? ORDER BY node",
                [id],
                |row| row.try_into(),
            )?;
            let mut weights = Vec::new();
            let sql = "SELECT source, target, weight FROM network_links WHERE network_id = ? ORDER BY source, target";
            let links = self.all(sql, [id], |row| {
                weights.extend(row.get::<_, Option<f64>>(2)?);
                Ok([row.get(0)?, row.get(1)?])
            })?;

            let places = self.places(id)?;
            let rebuilt = || {
                let mut graph = Graph::from_links(nodes.len(), links).ok()?;
                if !weights.is_empty() {
                    graph = graph.with_link_weights(weights).ok()?;
                }
                let (names, groups): (Vec<String>, Vec<Option<String>>) = nodes.into_iter().unzip();
                let groups = match groups.iter().map(Option::as_deref).collect::<Option<Vec<&str>>>() {
                    Some(groups) => Some(Groups::new(Groups::ATTRIBUTE, groups, || names.clone()).ok()?),
                    None => None,
                };
                Some(NetworkRecord {
                    graph: Cow::Owned(graph),
                    kind: Kind::of(is_directed, first_mode),
                    names,
                    groups,
                    places,
                })
            };
            let fault = || damaged(self.path(), &format!("network {id} does not match its checksum")).into();
            rebuilt().filter(|network| network.key() == key).ok_or_else(fault)
        })
    }
}
