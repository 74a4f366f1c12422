//! The caller's copies as a null for one network. All that can be looked at beforehand is, so that a wrong copy is refused
//! before anything is sampled.

use super::nodes::{Nodes, Placed};
use super::source::{Copies, Source};
use crate::api::limits;
use crate::api::network::Network;
use crate::error::{Error, Result, invalid};
use crate::jobs::threads;
use crate::monitor::Monitor;
use crate::null::{Drawn, GivenCopies, GivenNull, Question};
use crate::platform::paths::are_same;
use crate::random::stream;
use crate::text::{excerpt, printable};
use rand::Rng as _;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Copies are remembered from the first look while they have no more links than this between them. The rest are read again.
const REMEMBERED_LINKS: usize = 1 << 24;
const LONGEST_NAME: usize = 200;

/// Gives the copies for one network, by their numbers.
struct Supplier {
    name: String,
    source: Source,
    /// Of a folder, without the network's own.
    files: Vec<PathBuf>,
    nodes: Nodes,
    /// The network's place among those of the call.
    network: usize,
    first_seed: u32,
}

/// What the first look at a copy found.
struct Look {
    remembered: Option<Placed>,
    checksum: u32,
    other_name: Option<String>,
    was_not_simple: bool,
    doubt: Option<String>,
}

impl Supplier {
    /// `None` if a function makes any number.
    fn count(&self) -> Option<usize> {
        match &self.source {
            Source::Folder(_) => Some(self.files.len()),
            Source::Stack(layers) => Some(layers.count()),
            Source::Networks(networks) => Some(networks.len()),
            Source::Function(_) => None,
        }
    }

    fn name_of(&self, number: usize) -> String {
        self.files
            .get(number)
            .map_or_else(|| format!("copy {} of {}", number + 1, self.name), |file| file.display().to_string())
    }

    /// With the network that it was read as.
    fn copy(&self, number: usize) -> Result<(Placed, Arc<Network>)> {
        let network = &self.nodes.network;
        let readings = match &self.source {
            Source::Folder(folder) => {
                folder.readings(&self.files[number], network)?.into_iter().map(Arc::new).collect()
            }
            Source::Stack(layers) => layers.readings(number, network)?.into_iter().map(Arc::new).collect(),
            Source::Networks(networks) => vec![networks[number].clone()],
            // No two samples share a seed, and every library takes one of 31 bits.
            Source::Function(make) => {
                vec![make(self.network, network, self.first_seed.wrapping_add(number as u32) % (1 << 31))?]
            }
        };
        let mut placed: Vec<_> =
            readings.into_iter().map(|copy| self.nodes.place(&copy).map(|placed| (placed, copy))).collect();
        // The reading that gives the network's names is the right one.
        placed.sort_by_key(|reading| reading.as_ref().map_or(2, |(placed, _)| u8::from(placed.other_name.is_some())));
        if let [Ok((first, _)), Ok((second, _))] = &placed[..]
            && second.other_name.is_none()
            && first != second
        {
            return invalid(format!(
                "{} gives one copy with the flags for the network's file, and another without them; save the copies as GraphML",
                self.name_of(number)
            ));
        }
        placed.swap_remove(0).or_else(|fault| invalid(format!("{} {fault}", self.name_of(number))))
    }

    /// `room` is the number of links that may still be remembered.
    fn look_at(&self, number: usize, room: &AtomicUsize) -> Result<Look> {
        let (placed, as_read) = self.copy(number)?;
        let has_room = room.fetch_update(Relaxed, Relaxed, |room| room.checked_sub(placed.graph.links().len())).is_ok();
        let simplified = as_read.contents.simplified;
        Ok(Look {
            checksum: placed.checksum(),
            other_name: placed.other_name.clone(),
            was_not_simple: simplified.loops + simplified.repeats > 0
                && placed.graph.links().len() != self.nodes.network.graph().links().len(),
            // Names that are the network's settle how a file is to be read.
            doubt: as_read.contents.remarks.doubts.first().filter(|_| placed.other_name.is_some()).cloned(),
            remembered: has_room.then_some(placed),
        })
    }

    /// At all the copies, or at the first of a function's.
    fn look_at_all(&self, threads: usize, monitor: &mut dyn Monitor) -> Result<Vec<Look>> {
        let count = self.count().unwrap_or(1);
        let room = AtomicUsize::new(REMEMBERED_LINKS);
        monitor.watch("reading the copies", count, |gauge| {
            let look = |number| {
                let look = gauge.keep_going().then(|| self.look_at(number, &room).inspect_err(|_| gauge.give_up()));
                gauge.tick();
                look
            };
            let looks: Vec<Look> = threads::map(count, threads, look).into_iter().flatten().collect::<Result<_>>()?;
            if looks.len() == count { Ok(looks) } else { Err(Error::interrupted()) }
        })
    }

    /// The notes and the warnings on the copies that were looked at.
    fn remarks(&self, looks: &[Look]) -> (Vec<String>, Vec<String>) {
        let name = &self.name;
        let mut notes = Vec::new();
        let mut warnings = Vec::new();
        if let Some(other) = looks.iter().find_map(|look| look.other_name.as_ref()) {
            notes.push(format!(
                "the copies called {name} have other names than the network, such as {}, so they serve only for statistics \
                 that need no names or groups",
                excerpt(other)
            ));
        }
        if let Some(number) = looks.iter().position(|look| look.was_not_simple) {
            warnings.push(format!(
                "loops or repeated links were dropped from copies such as {}, and their number of links is not the network's",
                self.name_of(number)
            ));
        }
        let doubt = looks.iter().enumerate().find_map(|(number, look)| Some((number, look.doubt.as_ref()?)));
        warnings.extend(doubt.map(|(number, doubt)| format!("{}: {doubt}", self.name_of(number))));
        (notes, warnings)
    }
}

/// A name that none of the question's nulls has yet.
fn free_name(copies: &Copies, question: &Question, monitor: &mut dyn Monitor) -> Result<String> {
    let name = &copies.name;
    if name.is_empty() || name.chars().count() > LONGEST_NAME || printable(name) != *name {
        return invalid(format!(
            "a null's name has 1 to {LONGEST_NAME} printable characters, unlike {}",
            excerpt(name)
        ));
    }
    let namesake = |name: &str| question.nulls.iter().find(|null| null.name() == name);
    let is_built_in = namesake(name).is_some_and(|null| null.given().is_none());
    let free = if is_built_in { format!("{name} (copies)") } else { name.clone() };
    if namesake(&free).is_some() {
        return invalid(format!("two sets of copies are called {}; give each a name of its own", excerpt(name)));
    }
    monitor.notes(is_built_in.then(|| format!("a built-in null is called {name} too, so your own is {free}")));
    Ok(free)
}

/// The next null of a question about the `network` at this `place` in the call. A function makes as many copies as are `asked`.
pub(in crate::api) fn given_null(
    copies: &Copies,
    (place, network): (usize, &Network),
    question: &Question,
    asked: usize,
    threads: usize,
    monitor: &mut dyn Monitor,
) -> Result<(GivenNull, GivenCopies)> {
    let name = free_name(copies, question, monitor)?;
    let mut files = copies.files().to_vec();
    files.retain(|file| !network.files.iter().any(|own| are_same(own, file)));
    if let Source::Stack(_) = copies.source {
        if std::mem::take(&mut files).is_empty() {
            monitor.warning(
                "the copies come from the network's own file; if it is a layer of their stack, it counts as a copy too",
            );
        }
    } else if files.len() < copies.files().len() {
        monitor.note(&format!("the network's own file lies among the copies called {name}, and is not taken for one"));
    }
    let first_seed = stream(question.seed, &format!("copies called {name}")).next_u32();
    let supplier = Supplier {
        name: name.clone(),
        source: copies.source.clone(),
        files,
        nodes: Nodes::of(network),
        network: place,
        first_seed,
    };
    let count = supplier.count();
    let samples = count.unwrap_or(asked).min(copies.most);
    if !limits::SAMPLES.contains(&samples) {
        let (least, most) = limits::SAMPLES.into_inner();
        return invalid(format!("a null needs {least} to {most} copies, and {name} has {samples}"));
    }
    if let Some(count) = count.filter(|&count| count != asked || samples < count) {
        monitor.note(&format!("the null {name} takes {samples} of its {count} copies as samples"));
    }

    let looks = supplier.look_at_all(threads, monitor)?;
    let (notes, warnings) = supplier.remarks(&looks);
    let has_the_names = looks.iter().all(|look| look.other_name.is_none());
    let checksums: Vec<u8> = looks.iter().flat_map(|look| look.checksum.to_le_bytes()).collect();
    let checksum = count.map(|count| format!("{count}:{:08x}", crc32fast::hash(&checksums)));
    let get = move |number: usize| {
        let placed = match looks.get(number).and_then(|look| look.remembered.clone()) {
            Some(placed) => placed,
            None => {
                let (placed, _) = supplier.copy(number)?;
                if looks.get(number).is_some_and(|look| look.checksum != placed.checksum()) {
                    return invalid(format!("{} has changed since the comparison began", supplier.name_of(number)));
                }
                placed
            }
        };
        if let Some(other) = placed.other_name.filter(|_| has_the_names) {
            let copy = supplier.name_of(number);
            return invalid(format!("{copy} has the node {}, while the first had only the network's", excerpt(&other)));
        }
        Ok(Drawn { on_other_nodes: (!has_the_names).then_some(placed.kind), ..Drawn::new(number, placed.graph) })
    };
    let null = GivenNull { place: question.copies.len(), name, has_the_names, checksum };
    Ok((null, GivenCopies { get: Arc::new(get), samples, notes, warnings }))
}
