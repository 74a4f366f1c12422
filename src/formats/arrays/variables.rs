//! Collects the variables of a file, within limits.

use super::layer::{Dense, Layer};
use super::number::NumberType;
use crate::formats::memory::must_fit;
use crate::formats::options::ReadOptions;
use crate::model::{MAX_LINKS, MAX_NODES};
use hashbrown::HashMap;
use std::sync::Arc;

/// The entries of one matrix.
pub(super) const MAX_ENTRIES: usize = 1 << 29;
/// The arrays in a file, counting each layer of a stack and each cell.
const MAX_LAYERS: usize = 1_000_000;
/// The bytes that a file's arrays unpack to.
const MAX_UNPACKED: u64 = 4 << 30;
/// What an entry of a sparse matrix takes while it is sorted.
const BYTES_PER_SPARSE_ENTRY: u64 = 32;

pub(super) struct Variable {
    /// The field of a struct is called as in `data.sc`. The one array of a `.npy` has no name.
    pub name: String,
    /// A stack or a cell array has several.
    pub layers: Vec<Layer>,
    /// Whether another axis may be the one that counts the layers.
    pub has_doubtful_axis: bool,
}

/// An array of plain numbers, which its bytes hold in full.
pub(super) struct Stored<'a> {
    pub bytes: &'a Arc<Vec<u8>>,
    pub start: usize,
    pub number: NumberType,
    pub shape: Vec<usize>,
    /// Whether the first index runs fastest, as in MATLAB.
    pub is_by_columns: bool,
}

/// Which axis of a stack counts the layers, if its lengths do not tell.
#[derive(Clone, Copy)]
pub(super) enum UsualAxis {
    First = 0,
    Last = 2,
}

pub(super) struct Variables<'a> {
    pub list: Vec<Variable>,
    /// The memory that they take, with the file.
    pub held: u64,
    places: HashMap<String, usize>,
    layers: usize,
    unpacked: u64,
    options: &'a ReadOptions,
}

impl<'a> Variables<'a> {
    pub fn new(file_size: usize, options: &'a ReadOptions) -> Self {
        Self { list: Vec::new(), held: file_size as u64, places: HashMap::new(), layers: 0, unpacked: 0, options }
    }

    /// To be called before so many bytes are unpacked.
    pub fn make_room(&mut self, bytes: u64) -> Result<(), String> {
        self.unpacked = self.unpacked.saturating_add(bytes);
        if self.unpacked > MAX_UNPACKED {
            return Err(format!(
                "its arrays unpack past the limit of {} GiB; save the network alone",
                MAX_UNPACKED >> 30
            ));
        }
        self.held += bytes;
        must_fit("unpacking its arrays", self.held, self.options)
    }

    /// The same for a sparse matrix with so many entries.
    pub fn make_room_for_entries(&mut self, entries: usize) -> Result<(), String> {
        self.held += BYTES_PER_SPARSE_ENTRY * entries as u64;
        must_fit("its sparse matrix", self.held, self.options)
    }

    /// A further layer, if the name is known already.
    pub fn add(&mut self, name: &str, layer: Layer) -> Result<&mut Variable, String> {
        self.layers += 1;
        if self.layers > MAX_LAYERS {
            return Err(format!("it has more arrays and layers than the limit of {MAX_LAYERS}"));
        }
        let place = *self.places.entry_ref(name).or_insert(self.list.len());
        if place == self.list.len() {
            self.list.push(Variable { name: name.into(), layers: Vec::new(), has_doubtful_axis: false });
        }
        self.list[place].layers.push(layer);
        Ok(&mut self.list[place])
    }

    pub fn add_dense(&mut self, name: &str, array: &Stored, usual: UsualAxis) -> Result<(), String> {
        let mut shape = array.shape.clone();
        while shape.len() > 2
            && let Some(single) = shape.iter().position(|&length| length == 1)
        {
            shape.remove(single);
        }
        if !(2..=3).contains(&shape.len()) || shape.contains(&0) {
            let what =
                if shape.contains(&0) { "an empty array" } else { "neither two dimensions nor a stack of three" };
            return self.add(name, Layer::Other(what)).map(drop);
        }
        let step = |axis: usize| if array.is_by_columns { &shape[..axis] } else { &shape[axis + 1..] }.iter().product();
        let matrix = |axes: [usize; 2], offset: usize| Dense {
            bytes: array.bytes.clone(),
            number: array.number,
            start: array.start + offset * array.number.bytes,
            size: axes.map(|axis| shape[axis]),
            steps: axes.map(step),
        };
        let within_limits = |dense: Dense| {
            let [rows, columns] = dense.size;
            let is_too_large = rows * columns > MAX_ENTRIES || rows.max(columns) > MAX_NODES.max(MAX_LINKS) as usize;
            if is_too_large { Layer::Other("a matrix past the limit of 2^29 entries") } else { Layer::Dense(dense) }
        };
        if shape.len() == 2 {
            return self.add(name, within_limits(matrix([0, 1], 0))).map(drop);
        }
        // The layers are counted by the axis that leaves symmetric matrices, or else square ones.
        let others = |axis: usize| [usize::from(axis == 0), if axis == 2 { 1 } else { 2 }];
        let mut axes = vec![usual as usize, 2 - usual as usize, 1];
        axes.retain(|&axis| shape[others(axis)[0]] == shape[others(axis)[1]]);
        if axes.len() > 1 {
            axes.retain(|&axis| (0..shape[axis]).all(|layer| matrix(others(axis), layer * step(axis)).is_symmetric()));
        }
        let axis = axes.first().copied().unwrap_or(usual as usize);
        for layer in 0..shape[axis] {
            self.add(name, within_limits(matrix(others(axis), layer * step(axis))))?.has_doubtful_axis |=
                axes.is_empty();
        }
        Ok(())
    }
}
