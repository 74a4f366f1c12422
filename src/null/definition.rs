//! What a null's file says about it.

use super::original::Original;
use crate::observable::Observable;

pub(super) struct Definition {
    /// Ends the sentence "Nothing stands out against …".
    pub graphs: &'static str,
    /// Ends the sentence "Only one graph has …".
    pub kept: &'static str,
    /// Ends the sentence "The null is for …", if the network is not such.
    pub obstacle: fn(Original) -> Option<&'static str>,
    /// Whether its graphs can be kept in one piece.
    pub may_be_connected: bool,
    /// Whether a statistic has the network's value in all its graphs.
    pub fixes: fn(Observable) -> bool,
    /// The samples of a block.
    pub block: usize,
}
