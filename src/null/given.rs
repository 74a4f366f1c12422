//! The caller's own null: copies that were made elsewhere.

use super::definition::Definition;
use super::generator::{Drawn, Generator, GivenCopies, Piloted, Request, Room, Setup};
use crate::error::{Result, invalid};
use crate::observable::Aspect;
use crate::rewire::BLOCK;
use serde::{Deserialize, Serialize};

/// What a database knows of such a null. Its fields' names are part of the format.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct GivenNull {
    /// Among the caller's nulls in one question.
    pub place: usize,
    pub name: String,
    /// Whether its copies are on the network's nodes.
    pub has_the_names: bool,
    /// Of all its copies. `None` if a function makes them.
    pub checksum: Option<String>,
}

/// Nothing is known of what they keep.
const ON_THE_NODES: Definition = Definition {
    may_be_connected: true,
    is_a_chain: false,
    method: "is a set of copies that were made elsewhere",
    ..Definition::with_pilot(pilot)
};
const ON_OTHER_NODES: Definition =
    Definition { lacks: &[Aspect::LinkedNodes, Aspect::Groups, Aspect::Lengths], ..ON_THE_NODES };

impl GivenNull {
    pub(super) fn definition(&self) -> &'static Definition {
        if self.has_the_names { &ON_THE_NODES } else { &ON_OTHER_NODES }
    }
}

struct InBlocks(GivenCopies);

fn pilot(request: &Request) -> Result<Piloted> {
    let Some(copies) = request.copies else { return invalid("the copies of your own null are not stored") };
    let setup = Setup { notes: copies.notes.clone(), warnings: copies.warnings.clone(), ..Setup::of(Room::Wide) };
    Ok(Piloted { generator: Box::new(InBlocks(copies.clone())), setup })
}

impl Generator for InBlocks {
    fn each_of_block(
        &self,
        block: usize,
        count: usize,
        _: &dyn Fn() -> bool,
        take: &mut dyn FnMut(Drawn) -> Result,
    ) -> Result {
        (block * BLOCK..).take(count).try_for_each(|number| take((self.0.get)(number)?))
    }
}
