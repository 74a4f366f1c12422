//! Networks against their null models.

use crate::call::{OnStop, Relay, on_a_worker};
use crate::convert::{Arrays, Pieces};
use crate::keywords::Keywords;
use crate::listener::exception;
use crate::network::Network;
use minifield::__front::{Answer, Measurement, Setting, answer};
use minifield::{CompareOptions, Copies, Destination, Error, Findings, Graph, Kind, Monitor, ReadOptions, Statistic};
use pyo3::{exceptions::PyBaseException, prelude::*};
use std::{path::PathBuf, sync::Arc};

/// The table, and what kept its report or its backbone from being written.
pub type Answered = (Pieces, Option<Py<PyBaseException>>);

/// The arguments of a comparison, as `_comparing.Request` holds them.
#[derive(FromPyObject)]
pub struct Request<'py> {
    networks: Vec<Bound<'py, Network>>,
    pub keywords: Keywords<'py>,
    /// Those that say how a file is read.
    layout: Keywords<'py>,
    /// The names of the caller's own statistics.
    names: Vec<String>,
    /// For each network in turn, a function for each of those.
    functions: Vec<Py<PyAny>>,
    copies: Vec<GivenNull>,
}

/// The fields of `_copies.GivenNull`, of which one gives the copies.
#[derive(FromPyObject)]
struct GivenNull {
    name: Option<String>,
    folder: Option<PathBuf>,
    networks: Vec<Py<Network>>,
    /// For each network of the call, a function from a seed to a copy.
    makers: Vec<Py<PyAny>>,
}

impl GivenNull {
    fn into_copies(self, options: &ReadOptions, relay: &Relay) -> Result<Copies, Error> {
        let name = self.name.clone().unwrap_or_default();
        if let Some(folder) = &self.folder {
            let copies = Copies::in_folder(folder, options)?;
            return Ok(if self.name.is_some() { copies.named(name) } else { copies });
        } else if self.makers.is_empty() {
            return Ok(Copies::of_networks(name, self.networks.iter().map(|network| network.get().0.clone())));
        }
        let (makers, relay) = (Arc::new(self.makers), relay.clone());
        Ok(Copies::by_network(name, move |network, _, seed| {
            let makers = makers.clone();
            relay.ask(move |py| Ok(makers[network].call1(py, (seed,))?.extract::<Py<Network>>(py)?.get().0.clone()))
        }))
    }
}

/// What a `_statistics.Measured` gives.
pub fn parts_of(
    statistic: &Arc<Py<PyAny>>,
    graph: Graph,
    on_other_nodes: Option<Kind>,
    relay: &Relay,
) -> Result<Measurement, Error> {
    let statistic = statistic.clone();
    let kind = on_other_nodes.map(|kind| (kind.is_directed(), kind.first_mode()));
    let (parts, absent) = relay.ask(move |py| statistic.call1(py, (Arrays(graph), kind))?.extract(py))?;
    Ok(Measurement { parts, absent })
}

impl Request<'_> {
    fn options(&self) -> PyResult<CompareOptions> {
        let keywords = &self.keywords;
        let mut options = CompareOptions::for_each(keywords.word("per")?.unwrap_or_default());
        options.length_bins = keywords.count("length_bins")?;
        options.club_degrees = keywords.degrees("club_degrees")?;
        options.only = keywords.plain("only", "a list of names")?;
        options.backbone = keywords
            .plain::<PathBuf>("backbone", "a path")?
            .map(|path| Destination::new(path, None))
            .transpose()
            .map_err(exception)?;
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
        compare: impl FnOnce(&[&minifield::Network], &CompareOptions, &mut Relay) -> Result<Answer, Error> + Send + 'static,
    ) -> PyResult<Answered> {
        let mut options = self.options()?;
        let networks: Vec<_> = self.networks.iter().map(|network| network.get().0.clone()).collect();
        let names = self.names;
        let on_stop = if stores || options.report.is_some() { OnStop::Wait } else { OnStop::Leave };
        let functions: Vec<_> = self.functions.into_iter().map(Arc::new).collect();
        let given_nulls = self.copies;
        let layout = self.layout.read_options()?;
        let most_copies = self.keywords.count("samples")?.unwrap_or(usize::MAX);
        let table = on_a_worker(py, on_stop, move |relay| {
            let count = names.len();
            for (index, name) in names.into_iter().enumerate() {
                let (functions, relay) = (functions.clone(), relay.clone());
                let measure = move |setting: Setting, graph: &Graph| {
                    parts_of(&functions[setting.network * count + index], graph.clone(), setting.on_other_nodes, &relay)
                };
                options.own_statistics.push(Statistic::by_network(name, measure));
            }
            for given in given_nulls {
                options.copies.push(given.into_copies(&layout, relay)?.at_most(most_copies));
            }
            let Answer { findings, failure } =
                compare(&networks.iter().map(AsRef::as_ref).collect::<Vec<_>>(), &options, relay)?;
            Ok((told(findings, relay), failure))
        });
        table.map(|(findings, failure)| (Pieces(findings), failure.map(|failure| exception(failure).into_value(py))))
    }
}

/// The findings, once their sentences have gone out as notes.
pub fn told(findings: Findings, relay: &mut Relay) -> Findings {
    findings.sentences.iter().chain([&findings.rule]).filter(|text| !text.is_empty()).for_each(|text| relay.note(text));
    findings
}

#[pyfunction]
pub fn compare(py: Python<'_>, request: Request<'_>) -> PyResult<Answered> {
    request.answer(py, false, |networks, options, relay| answer(networks, options, relay))
}
