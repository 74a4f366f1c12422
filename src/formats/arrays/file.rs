//! Picks one network, or a stack of them, from a file of arrays.

use super::layer::{Dense, Layer};
use super::npy::Npy;
use super::variables::{Variable, Variables};
use super::{mat, npz};
use crate::advice::Advice;
use crate::formats::builder::Builder;
use crate::formats::format::Format;
use crate::formats::options::ReadOptions;
use crate::formats::question::{Answer, Flag, Unread, ask};
use crate::text::source::{NUMPY, ZIP};
use crate::text::{excerpt, printable};

/// A question offers no more variables, and no more layers of one, than these.
const MOST_VARIABLES: usize = 20;
const MOST_LAYERS: usize = 3;
/// A table of the nodes' coordinates has at most so many columns.
const MOST_COORDINATES: usize = 3;

pub fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(NUMPY) || mat::recognises(bytes) || (bytes.starts_with(ZIP) && npz::recognises(bytes))
}

pub struct ArrayFile {
    /// Those that may hold a network.
    variables: Vec<Variable>,
    /// The memory that they take.
    pub held: u64,
}

fn is_a_matrix(layer: &Layer) -> bool {
    layer.size().iter().all(|&length| length > 1)
}

impl Variable {
    fn in_words(&self) -> String {
        match (&self.layers[..], self.layers[0].size()) {
            ([Layer::Other(what), ..], _) if !self.layers.iter().any(is_a_matrix) => (*what).into(),
            ([_], [rows, columns]) => format!("{rows} × {columns} numbers"),
            (layers, _) => format!("a stack of {} layers", layers.len()),
        }
    }

    /// The value of `--network` for a layer, counted from 0.
    fn name_of(&self, layer: usize) -> String {
        if self.name.is_empty() { (layer + 1).to_string() } else { format!("{}:{}", self.name, layer + 1) }
    }
}

impl ArrayFile {
    /// The bytes must be such as [`is_one`] takes.
    pub fn of(bytes: Vec<u8>, options: &ReadOptions) -> Result<Self, String> {
        let mut found = Variables::new(bytes.len(), options);
        if bytes.starts_with(NUMPY) {
            Npy::of(bytes)?.add_to("", &mut found)?;
        } else if bytes.starts_with(ZIP) {
            npz::read(&bytes, &mut found)?;
        } else {
            mat::read(bytes, &mut found)?;
        }
        // Numbers and vectors stand beside many a matrix. Alone, a row of two may be one link.
        let is_alone = found.list.len() == 1 && !matches!(found.list[0].layers[0], Layer::Other(_));
        let (variables, others): (Vec<_>, Vec<_>) =
            found.list.into_iter().partition(|variable| is_alone || variable.layers.iter().any(is_a_matrix));
        if variables.is_empty() {
            let in_words = |variable: &Variable| match variable.name.as_str() {
                "" => format!("; the array holds {}", variable.in_words()),
                name => format!("; {} holds {}", excerpt(name), variable.in_words()),
            };
            return Err(format!(
                "found no matrix{}",
                others.iter().take(MOST_VARIABLES).map(in_words).collect::<String>()
            ));
        }
        Ok(Self { variables, held: found.held })
    }

    /// The variable that `wanted` names, with any layer: as `NAME`, `NUMBER` or `NAME:LAYER`.
    fn chosen(&self, wanted: Option<&str>) -> Result<(&Variable, Option<usize>), Unread> {
        let place = |number: &str, count: usize| number.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < count);
        let by_name = |name: &str| self.variables.iter().find(|variable| variable.name == name);
        let found = match (wanted, &self.variables[..]) {
            (None, [only]) => Some((only, None)),
            (None, _) => self.beside_coordinates().map(|variable| (variable, None)),
            (Some(name), _) if by_name(name).is_some() => by_name(name).map(|variable| (variable, None)),
            (Some(both), _) if both.contains(':') => both.rsplit_once(':').and_then(|(name, layer)| {
                let variable = by_name(name)?;
                Some((variable, Some(place(layer, variable.layers.len())?)))
            }),
            (Some(layer), [only]) => place(layer, only.layers.len()).map(|layer| (only, Some(layer))),
            (Some(number), all) => place(number, all.len()).map(|at| (&all[at], None)),
        };
        found.map_or_else(|| self.ask_for_one(wanted), Ok)
    }

    /// The one square matrix, if all the others could only be its nodes' coordinates.
    fn beside_coordinates(&self) -> Option<&Variable> {
        let size = |variable: &Variable| variable.layers[0].size();
        let square = self.variables.iter().find(|variable| size(variable)[0] == size(variable)[1])?;
        let nodes = size(square)[0];
        let are_coordinates = |[rows, columns]: [usize; 2]| {
            rows.max(columns) == nodes && rows.min(columns) <= MOST_COORDINATES && nodes > MOST_COORDINATES
        };
        self.variables.iter().all(|other| other.name == square.name || are_coordinates(size(other))).then_some(square)
    }

    fn ask_for_one<T>(&self, wanted: Option<&str>) -> Result<T, Unread> {
        let lacking = wanted.map_or(String::new(), |wanted| format!("there is no network {}; ", excerpt(wanted)));
        if let [only] = &self.variables[..] {
            let (what, flag, count) = (only.in_words(), Advice::option("network"), only.layers.len());
            return Err(format!("{lacking}it holds {what}, so {flag} takes a number from 1 to {count}").into());
        }
        let mut answers = Vec::new();
        for variable in self.variables.iter().take(MOST_VARIABLES) {
            let (name, count) = (excerpt(&variable.name), variable.layers.len());
            if count == 1 {
                let words = format!("as {name}, which holds {}", variable.in_words());
                answers.push(Answer::new(words, Flag::Network(variable.name.clone())));
            } else {
                let ending = excerpt(&format!(":{}", variable.name));
                let words =
                    format!("as all {count} layers of {name}, in `compare`: put {ending} after the file's name");
                answers.push(Answer { words, flag: None });
                answers.push(Answer::new(format!("as the first layer of {name}"), Flag::Network(variable.name_of(0))));
            }
        }
        ask(1, format!("{lacking}it has {} matrices", self.variables.len()), answers)
    }

    /// The one dense matrix that `wanted` names, for a caller that wants its numbers and no network. `file` is the file's name.
    pub fn dense(&self, wanted: Option<&str>, file: &str) -> Result<Dense, String> {
        if let Ok((variable, layer)) = self.chosen(wanted)
            && (layer.is_some() || variable.layers.len() == 1)
            && let Layer::Dense(dense) = &variable.layers[layer.unwrap_or(0)]
        {
            return Ok(dense.clone());
        }
        let in_words = |variable: &Variable| {
            let part = if variable.layers.len() > 1 { variable.name_of(0) } else { variable.name.clone() };
            match &variable.layers[0] {
                Layer::Dense(Dense { size: [rows, columns], .. }) => {
                    Some(format!("; {}:{} has {rows} × {columns}", file, printable(&part)))
                }
                _ => None,
            }
        };
        let choices: String = self.variables.iter().filter_map(in_words).take(MOST_VARIABLES).collect();
        Err(format!("this needs one dense matrix{choices}"))
    }

    /// If `wanted` leaves a stack: the value of `--network` for each of its matrices.
    pub fn layers(&self, wanted: Option<&str>) -> Option<Vec<String>> {
        let (variable, None) = self.chosen(wanted).ok()? else { return None };
        let layers = (0..variable.layers.len()).filter(|&layer| is_a_matrix(&variable.layers[layer]));
        (variable.layers.len() > 1).then(|| layers.map(|layer| variable.name_of(layer)).collect())
    }

    pub fn layers_of_the_only_stack(&self) -> Option<Vec<String>> {
        let stacks: Vec<&Variable> = self.variables.iter().filter(|variable| variable.layers.len() > 1).collect();
        if let [only] = stacks[..] { self.layers(Some(&only.name)) } else { None }
    }

    /// The memory that it takes to read all these layers, and to keep their links.
    pub fn memory_for(&self, layers: &[String]) -> u64 {
        /// Two ends and a weight.
        const BYTES_PER_LINK: u64 = 16;
        let (mut kept, mut passing) = (0, 0);
        for (variable, layer) in layers.iter().filter_map(|name| self.chosen(Some(name)).ok()) {
            let layer = &variable.layers[layer.unwrap_or(0)];
            let entries = layer.entries();
            let is_listed_twice = matches!(layer, Layer::Dense(dense) if dense.is_symmetric());
            kept += BYTES_PER_LINK * entries as u64 / if is_listed_twice { 2 } else { 1 };
            passing = passing.max(layer.memory(entries));
        }
        self.held + kept + passing
    }

    pub fn collect(&self, network: &mut Builder) -> Result<Format, Unread> {
        let (variable, layer) = self.chosen(network.options.network.as_deref())?;
        let count = variable.layers.len();
        if layer.is_none() && count > 1 {
            let answer =
                |layer| Answer::new(format!("as its layer {}", layer + 1), Flag::Network(variable.name_of(layer)));
            let answers: Vec<Answer> = (0..count.min(MOST_LAYERS)).map(answer).collect();
            return ask(
                1,
                format!("it holds a stack of {count} layers, which only `compare` takes all at once"),
                answers,
            );
        }
        if !variable.name.is_empty() && network.options.network.is_none() {
            network.remarks.note(format!("took the variable {}", excerpt(&variable.name)));
        }
        let layer = &variable.layers[layer.unwrap_or(0)];
        if variable.has_doubtful_axis {
            let [rows, columns] = layer.size();
            network.remarks.doubt(format!(
                "took the stack as {count} layers of {rows} × {columns}; the layers are counted by NumPy's first axis and MATLAB's last, unless another leaves symmetric or square matrices"
            ));
        }
        layer.add_to(self.held, network)
    }
}
