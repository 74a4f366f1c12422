//! The built-in nulls. Each is a file with its `DEFINITION`, and a line in the list below.

use super::definition::Definition;
use crate::named::named_enum;

macro_rules! nulls {
    ($($variant:ident, $file:ident, $name:literal: $help:literal,)*) => {
        $(pub(super) mod $file;)*

        named_enum! {
            /// A null model. Its name says what it keeps.
            Null, "null models" { $(#[doc = $help] $variant = $name,)* }
        }

        impl Null {
            pub(crate) fn definition(self) -> &'static Definition {
                match self { $(Self::$variant => &$file::DEFINITION),* }
            }
        }
    };
}

// In the order of a table's rows. New ones go last.
nulls! {
    Degrees, degrees, "degrees": "Every node keeps its degree",
    Ensemble, ensemble, "ensemble": "The paper's ensemble, in which the degrees fluctuate",
    Joint, joint, "joint": "The degrees, and the number of links between each two degrees",
    Groups, groups, "groups": "Each node's number of neighbours in each group",
    Mutual, mutual, "mutual": "Each node's one-way links in and out, and its mutual pairs",
    Links, links, "links": "The links themselves; the link weights are permuted",
    Strengths, strengths, "strengths": "The degrees, the set of link weights, and nearly each node's strength",
    Labels, labels, "labels": "The shape and the link weights; the nodes' names are permuted",
    Counts, counts, "counts": "Only the row and column totals of a table of counts",
    Lengths, lengths, "lengths": "The degrees, and the number of links in each bin of length",
}
