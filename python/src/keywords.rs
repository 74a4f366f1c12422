//! Keyword arguments, read as the command reads its flags.

use crate::listener::exception;
use minifield::__front::{
    bytes, definition, degree_list, id_list, link_count_list, mean_degree_list, size_in, size_list,
};
use minifield::{Error, Length, RandomiseOptions, ReadOptions, Resources, Weights};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyList, PyMapping, PyString};
use std::{fmt::Display, str::FromStr};

/// A float holds every whole number up to this. The library has its own, lower limits.
const LARGEST: u64 = 1 << 53;

/// A call's keywords. One that is missing or `None` has its default.
#[derive(FromPyObject)]
#[pyo3(transparent)]
pub struct Keywords<'py>(Bound<'py, PyDict>);

type Value<'py> = Bound<'py, PyAny>;

fn wrong_type(name: &str, value: &Value<'_>, wanted: &str) -> PyErr {
    let kind = value.get_type().name().map_or_else(|_| "that".into(), |kind| kind.to_string());
    PyTypeError::new_err(format!("{name} must be {wanted}, not {kind}"))
}

fn wrong_value(name: &str, value: impl Display, cause: impl Display) -> PyErr {
    PyValueError::new_err(format!("invalid value '{value}' for {name}: {cause}"))
}

/// A number as it would be typed.
fn typed(name: &str, value: &Value<'_>) -> PyResult<String> {
    if value.is_instance_of::<PyBool>() || !(value.is_instance_of::<PyString>() || value.hasattr("__float__")?) {
        return Err(wrong_type(name, value, "a number"));
    }
    value.str()?.extract()
}

fn count(name: &str, value: &Value<'_>) -> PyResult<u64> {
    let text = typed(name, value)?;
    size_in(&text, 0, LARGEST).map_err(|cause| wrong_value(name, text, cause))
}

/// One id, or a string such as "1..32".
fn ids(name: &str, value: &Value<'_>) -> PyResult<Vec<i64>> {
    match value.extract::<String>() {
        Ok(text) if text.contains("..") || text.contains(',') => {
            id_list(&text).map_err(|cause| wrong_value(name, text, cause))
        }
        _ => Ok(vec![count(name, value)? as i64]),
    }
}

fn word<T: FromStr<Err = Error>>(name: &str, value: &Value<'_>) -> PyResult<T> {
    let text: String = value.extract().map_err(|_| wrong_type(name, value, "a string"))?;
    text.parse().map_err(|cause| wrong_value(name, text, cause))
}

fn weights(name: &str, value: &Value<'_>) -> PyResult<Weights> {
    if let Ok(table) = value.cast::<PyMapping>() {
        let row = |item: Value<'_>| {
            let (degree, weight): (Value<'_>, f64) = item.extract()?;
            let degree = count("a degree", &degree)?;
            Ok((u32::try_from(degree).map_err(|cause| wrong_value("a degree", degree, cause))?, weight))
        };
        return Weights::from_table(table.items()?.iter().map(row).collect::<PyResult<Vec<_>>>()?).map_err(exception);
    }
    let wanted = "a string such as 'scale-free:2.5', or a dict from degrees to weights";
    value.extract::<String>().map_err(|_| wrong_type(name, value, wanted))?.parse().map_err(exception)
}

impl<'py> Keywords<'py> {
    fn one<T>(&self, name: &str, read: impl Fn(&str, &Value<'py>) -> PyResult<T>) -> PyResult<Option<T>> {
        self.0.get_item(name)?.filter(|value| !value.is_none()).map(|value| read(name, &value)).transpose()
    }

    /// For a flag that can be repeated: one value, or a collection of them.
    fn many<T>(&self, name: &str, read: impl Fn(&str, &Value<'py>) -> PyResult<T>) -> PyResult<Vec<T>> {
        let each = |name: &str, value: &Value<'py>| {
            if value.is_instance_of::<PyString>() || value.cast::<PyMapping>().is_ok() || value.try_iter().is_err() {
                return Ok(vec![read(name, value)?]);
            }
            let items = self.0.py().get_type::<PyList>().call1((value,))?;
            if items.len()? == 0 {
                return Err(PyValueError::new_err(format!("{name} is empty")));
            }
            items.try_iter()?.map(|item| read(name, &item?)).collect()
        };
        Ok(self.one(name, each)?.unwrap_or_default())
    }

    /// A value that needs no parsing.
    pub fn plain<T: FromPyObjectOwned<'py>>(&self, name: &str, wanted: &str) -> PyResult<Option<T>> {
        self.one(name, |name, value| value.extract().map_err(|_| wrong_type(name, value, wanted)))
    }

    pub fn flag(&self, name: &str) -> PyResult<bool> {
        Ok(self.plain(name, "True or False")?.unwrap_or(false))
    }

    pub fn real(&self, name: &str) -> PyResult<Option<f64>> {
        self.plain(name, "a number")
    }

    pub fn count<T: TryFrom<u64, Error: Display>>(&self, name: &str) -> PyResult<Option<T>> {
        self.one(name, count)?
            .map(|count| T::try_from(count).map_err(|cause| wrong_value(name, count, cause)))
            .transpose()
    }

    pub fn word<T: FromStr<Err = Error>>(&self, name: &str) -> PyResult<Option<T>> {
        self.one(name, word)
    }

    pub fn words<T: FromStr<Err = Error>>(&self, name: &str) -> PyResult<Vec<T>> {
        self.many(name, word)
    }

    pub fn weights(&self) -> PyResult<Option<Weights>> {
        self.one("weights", weights)
    }

    pub fn all_weights(&self) -> PyResult<Vec<Weights>> {
        self.many("weights", weights)
    }

    /// Numbers, or strings that list them.
    fn lists<T: Clone>(&self, name: &str, parse: impl Fn(&str) -> Result<Vec<T>, String>) -> PyResult<Vec<T>> {
        let list = |name: &str, value: &Value<'_>| {
            let text = typed(name, value)?;
            parse(&text).map_err(|cause| wrong_value(name, text, cause))
        };
        Ok(self.many(name, list)?.concat())
    }

    pub fn link_counts(&self) -> PyResult<Vec<u64>> {
        self.lists("links", |text| link_count_list(text, LARGEST))
    }

    pub fn degrees(&self, name: &str) -> PyResult<Vec<u32>> {
        self.lists(name, degree_list)
    }

    pub fn mean_degrees(&self) -> PyResult<Vec<f64>> {
        self.lists("mean_degree", mean_degree_list)
    }

    /// Of statistics: a list of them, or one string with commas.
    pub fn names(&self, name: &str) -> PyResult<Vec<String>> {
        let split = |name: &str, value: &Value<'_>| {
            let text: String = value.extract().map_err(|_| wrong_type(name, value, "a list of names"))?;
            Ok(text.split(',').map(|name| name.trim().to_owned()).collect::<Vec<_>>())
        };
        Ok(self.many(name, split)?.concat())
    }

    /// A dict from names to aggregates, or strings of both.
    pub fn derived(&self) -> PyResult<Vec<(String, String)>> {
        let pairs = |name: &str, value: &Value<'_>| match (value.cast::<PyMapping>(), value.extract::<String>()) {
            (Ok(mapping), _) => mapping.items()?.extract(),
            (_, Ok(text)) => Ok(vec![definition(&text).map_err(|cause| wrong_value(name, text, cause))?]),
            _ => Err(wrong_type(name, value, "a dict from names to SQL aggregates")),
        };
        Ok(self.many("derived", pairs)?.concat())
    }

    pub fn text(&self, name: &str) -> PyResult<Option<String>> {
        self.plain(name, "a string")
    }

    pub fn sizes(&self) -> PyResult<Vec<usize>> {
        let mut sizes = self.lists("nodes", |text| size_list(text, LARGEST))?;
        let mut seen = std::collections::HashSet::new();
        sizes.retain(|&size| seen.insert(size));
        Ok(sizes)
    }

    pub fn runs(&self) -> PyResult<Vec<i64>> {
        Ok(self.many("run", ids)?.concat())
    }

    pub fn comparisons(&self) -> PyResult<Vec<i64>> {
        Ok(self.many("comparison", ids)?.concat())
    }

    pub fn seed(&self) -> PyResult<Option<u64>> {
        self.one("seed", |name, value| {
            let text = typed(name, value)?;
            text.parse()
                .map_err(|_| wrong_value(name, text, format!("a seed is a whole number from 0 to {}", u64::MAX)))
        })
    }

    /// Bytes, or an amount with its unit.
    pub fn memory(&self) -> PyResult<Option<u64>> {
        self.one("memory", |name, value| match value.extract::<String>() {
            Ok(text) => bytes(&text).map_err(|cause| wrong_value(name, text, cause)),
            Err(_) => count(name, value),
        })
    }

    pub fn resources(&self) -> PyResult<Resources> {
        let mut resources = Resources::default();
        (resources.threads, resources.memory) = (self.count("threads")?, self.memory()?);
        Ok(resources)
    }

    pub fn read_options(&self) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::default();
        options.format = self.word("input_format")?;
        options.delimiter = self.word("delimiter")?;
        options.header = self.plain("header", "True or False")?;
        options.columns = self.plain("columns", "two columns")?;
        options.skip_lines = self.count("skip_lines")?.unwrap_or(0);
        options.no_comments = self.flag("no_comments")?;
        options.names = self.word("names")?;
        options.network = self.plain("network", "a name or a number")?;
        options.directed = self.flag("directed")?;
        options.bipartite = self.flag("bipartite")?;
        options.weighted = self.flag("weighted")?;
        options.link_weights = self.plain("link_weights", "a name or a number")?;
        options.threshold = self.real("threshold")?;
        options.groups = self.plain("groups", "a name or a path")?;
        options.density = self.real("density")?;
        options.combine = self.word("combine")?;
        options.missing = self.plain("missing", "a list of marks")?;
        options.decimal = self.word("decimal")?;
        options.node_table = self.plain("node_table", "a path or a data frame")?;
        options.memory = self.resources()?.memory;
        options.sheet = self.plain("sheet", "a name or a number")?;
        Ok(options)
    }

    pub fn randomise_options(&self) -> PyResult<RandomiseOptions> {
        let mut options = RandomiseOptions::default();
        options.count = self.count("count")?.unwrap_or(options.count);
        options.null = self.word("null")?.unwrap_or(options.null);
        options.connected = self.flag("connected")?;
        options.length_bins = self.count("length_bins")?;
        options.assortativity = self.real("assortativity")?;
        (options.seed, options.resources) = (self.seed()?, self.resources()?);
        Ok(options)
    }

    pub fn length(&self) -> PyResult<Length> {
        match (self.count("sweeps")?, self.real("precision")?) {
            (Some(_), Some(_)) => Err(PyValueError::new_err("give sweeps or precision, not both")),
            (sweeps, precision) => {
                Ok(sweeps.map(Length::Sweeps).or(precision.map(Length::Precision)).unwrap_or(Length::Enough))
            }
        }
    }

    pub fn seconds(&self, name: &str) -> PyResult<Option<std::time::Duration>> {
        let duration = |seconds| {
            std::time::Duration::try_from_secs_f64(seconds).map_err(|cause| wrong_value(name, seconds, cause))
        };
        self.real(name)?.map(duration).transpose()
    }
}
