//! Networks against their null models.

use crate::call::{OnStop, Relay, with_statistics};
use crate::convert::Columns;
use crate::keywords::Keywords;
use crate::network::Network;
use minifield::{CompareOptions, Error, Findings, Monitor, Statistic};
use pyo3::prelude::*;

/// The arguments of a comparison, as `_comparing.Request` holds them.
#[derive(FromPyObject)]
pub struct Request<'py> {
    networks: Vec<Bound<'py, Network>>,
    pub keywords: Keywords<'py>,
    /// The names of the caller's own statistics.
    names: Vec<String>,
    /// For each network in turn, a function for each of those.
    functions: Vec<Py<PyAny>>,
}

impl Request<'_> {
    fn options(&self) -> PyResult<CompareOptions> {
        let keywords = &self.keywords;
        let mut options = CompareOptions::default();
        options.nulls = keywords.words("null")?;
        options.samples = keywords.count("samples")?.unwrap_or(options.samples);
        options.connected = keywords.flag("connected")?;
        options.statistics = keywords.plain("statistics", "a list of names")?;
        options.weights = keywords.weights()?;
        options.report = keywords.plain("out", "a path")?;
        options.force = keywords.flag("force")?;
        options.seed = keywords.seed()?;
        options.resources = keywords.resources()?;
        Ok(options)
    }

    /// The table of what `compare` finds. `stores` says whether it writes to a database.
    pub fn answer(
        self,
        py: Python<'_>,
        stores: bool,
        compare: impl FnOnce(&[&minifield::Network], &CompareOptions, &mut Relay) -> Result<Findings, Error>
        + Send
        + 'static,
    ) -> PyResult<Columns> {
        let mut options = self.options()?;
        let networks: Vec<_> = self.networks.iter().map(|network| network.get().0.clone()).collect();
        let names = self.names;
        let on_stop = if stores || options.report.is_some() { OnStop::Wait } else { OnStop::Leave };
        let table = with_statistics(py, on_stop, &self.functions, move |relay| {
            let count = names.len();
            for (index, name) in names.into_iter().enumerate() {
                let relay = relay.clone();
                let measure =
                    move |network: usize, graph: &_| relay.measure(network * count + index, Clone::clone(graph));
                options.own_statistics.push(Statistic::by_network(name, measure));
            }
            let findings = compare(&networks.iter().map(AsRef::as_ref).collect::<Vec<_>>(), &options, relay)?;
            Ok(told(findings, relay))
        });
        table.map(Columns)
    }
}

/// The table, once the sentences have gone out as notes.
pub fn told(findings: Findings, relay: &mut Relay) -> minifield::Table {
    findings.sentences.iter().chain([&findings.rule]).filter(|text| !text.is_empty()).for_each(|text| relay.note(text));
    findings.table
}

#[pyfunction]
pub fn compare(py: Python<'_>, request: Request<'_>) -> PyResult<Columns> {
    request.answer(py, false, |networks, options, relay| minifield::compare(networks, options, relay))
}
