//! The calls on a database of runs.

use crate::call::{OnStop, Relay, on_a_worker, on_this_thread};
use crate::compare::{Answered, Request, parts_of, told};
use crate::convert::{Arrays, Columns, Pieces};
use crate::keywords::Keywords;
use minifield::__front::Setting;
use minifield::{
    CurveOptions, CutoffOptions, Ensemble, Error, Graph, MeasureOptions, Monitor, PlotOptions, QueryOptions,
    ReportOptions, ReproduceOptions, ResumeOptions, RunOptions, ScalingOptions, Selection, Statistic,
    SuppressionOptions, Table,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::{path::PathBuf, sync::Arc};

#[pyclass(frozen, module = "minifield._core")]
pub struct Database(minifield::Database);

impl Database {
    fn call<T: Send + 'static>(
        &self,
        py: Python<'_>,
        on_stop: OnStop,
        work: impl FnOnce(&minifield::Database, &mut Relay) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let db = self.0.clone();
        on_a_worker(py, on_stop, move |relay| work(&db, relay))
    }

    fn read(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&minifield::Database, &mut Relay) -> Result<Table, Error> + Send + 'static,
    ) -> PyResult<Columns> {
        self.call(py, OnStop::Leave, work).map(Columns)
    }
}

fn selection(keywords: &Keywords<'_>) -> PyResult<Selection> {
    let mut selection = Selection::default();
    (selection.runs, selection.weights) = (keywords.runs()?, keywords.plain("weights", "a string")?);
    (selection.min_nodes, selection.max_nodes) = (keywords.count("min_nodes")?, keywords.count("max_nodes")?);
    Ok(selection)
}

fn query_options(keywords: &Keywords<'_>) -> PyResult<QueryOptions> {
    let mut options = QueryOptions::default();
    (options.timeout, options.memory) = (keywords.seconds("timeout")?.unwrap_or(options.timeout), keywords.memory()?);
    Ok(options)
}

fn report_options(keywords: &Keywords<'_>) -> PyResult<ReportOptions> {
    let mut options = ReportOptions::default();
    options.runs = keywords.runs()?;
    options.comparisons = keywords.comparisons()?;
    (options.min_nodes, options.max_nodes) = (keywords.count("min_nodes")?, keywords.count("max_nodes")?);
    (options.no_titles, options.force) = (keywords.flag("no_titles")?, keywords.flag("force")?);
    Ok(options)
}

#[pymethods]
impl Database {
    #[new]
    fn new(path: PathBuf, keywords: Keywords<'_>) -> PyResult<Self> {
        minifield::__front::expect_another_sqlite();
        let mut db = minifield::Database::new(path);
        if let Some(patience) = keywords.seconds("wait")? {
            db = db.waiting(patience);
        }
        Ok(Self(if keywords.flag("no_locks")? { db.without_locks() } else { db }))
    }

    fn run(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Columns> {
        let mut options = RunOptions::new(keywords.all_weights()?, keywords.sizes()?);
        options.ensembles = keywords.words("ensemble")?;
        options.link_counts = keywords.link_counts()?.into_iter().map(|links| links as usize).collect();
        options.mean_degrees = keywords.mean_degrees()?;
        options.statistics = keywords.names("statistics")?;
        options.snapshots = keywords.count("snapshots")?;
        options.method = keywords.word("method")?.unwrap_or(options.method);
        (options.length, options.burn_in) = (keywords.length()?, keywords.count("burn_in")?);
        options.chains = keywords.count("chains")?.unwrap_or(options.chains);
        options.snapshot_every = keywords.count("snapshot_every")?;
        options.measure_every = keywords.count("measure_every")?;
        (options.dry_run, options.shard) = (keywords.flag("dry_run")?, keywords.word("shard")?);
        (options.seed, options.resources) = (keywords.seed()?, keywords.resources()?);
        self.call(py, OnStop::Wait, move |db, relay| db.run(&options, relay)).map(Columns)
    }

    fn resume(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Columns> {
        let mut options = ResumeOptions::default();
        (options.runs, options.missing) = (keywords.runs()?, keywords.flag("missing")?);
        options.comparisons = keywords.comparisons()?;
        options.resources = keywords.resources()?;
        self.call(py, OnStop::Wait, move |db, relay| db.resume(&options, relay)).map(Columns)
    }

    fn extend(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Columns> {
        let (runs, length, resources) = (keywords.runs()?, keywords.length()?, keywords.resources()?);
        self.call(py, OnStop::Wait, move |db, relay| db.extend(&runs, length, resources, relay)).map(Columns)
    }

    fn compare(&self, py: Python<'_>, request: Request<'_>) -> PyResult<Answered> {
        let db = self.0.clone();
        let shard = request.keywords.word("shard")?;
        request.answer(py, true, move |networks, options, relay| db.answer(networks, options, shard, relay))
    }

    fn comparisons(&self, py: Python<'_>) -> PyResult<Columns> {
        self.read(py, |db, relay| db.comparisons(relay))
    }

    fn extend_comparisons(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Pieces> {
        let comparisons = keywords.comparisons()?;
        let samples = keywords.count("samples")?.unwrap_or(0);
        let resources = keywords.resources()?;
        let extend = move |db: &minifield::Database, relay: &mut Relay| {
            Ok(told(db.extend_comparisons(&comparisons, samples, resources, relay)?, relay))
        };
        self.call(py, OnStop::Wait, extend).map(Pieces)
    }

    fn delete_comparisons(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<()> {
        let comparisons = keywords.comparisons()?;
        self.call(py, OnStop::Wait, move |db, relay| db.delete_comparisons(&comparisons, relay))
    }

    fn reproduce(&self, py: Python<'_>, out: PathBuf, keywords: Keywords<'_>) -> PyResult<Option<PathBuf>> {
        let mut options = ReproduceOptions::default();
        options.preset = keywords.word("preset")?.unwrap_or(options.preset);
        options.seed = keywords.seed()?.unwrap_or(options.seed);
        (options.dry_run, options.shard) = (keywords.flag("dry_run")?, keywords.word("shard")?);
        (options.resources, options.report) = (keywords.resources()?, report_options(&keywords)?);
        self.call(py, OnStop::Wait, move |db, relay| db.reproduce(out, &options, relay))
    }

    fn runs(&self, py: Python<'_>) -> PyResult<Columns> {
        self.read(py, |db, relay| db.runs(relay))
    }

    fn summary(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Columns> {
        let runs = keywords.runs()?;
        self.read(py, move |db, relay| db.summary(&runs, relay))
    }

    fn fit_cutoff(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Columns> {
        let mut options = CutoffOptions::default();
        (options.selection, options.ensemble) = (selection(&keywords)?, keywords.word("ensemble")?);
        options.observable = keywords.word("observable")?.unwrap_or(options.observable);
        options.slopes = keywords.flag("slopes")?;
        self.read(py, move |db, relay| db.fit_cutoff(&options, relay))
    }

    fn fit_suppression(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Columns> {
        let mut options = SuppressionOptions::default();
        options.selection = selection(&keywords)?;
        (options.min_degree, options.max_degree) = (keywords.count("min_degree")?, keywords.count("max_degree")?);
        self.read(py, move |db, relay| db.fit_suppression(&options, relay))
    }

    fn query(&self, py: Python<'_>, sql: String, keywords: Keywords<'_>) -> PyResult<Columns> {
        let options = query_options(&keywords)?;
        self.read(py, move |db, relay| db.query(&sql, &options, relay))
    }

    fn fit_scaling(&self, py: Python<'_>, observable: String, keywords: Keywords<'_>) -> PyResult<Columns> {
        let mut options = ScalingOptions::default();
        (options.selection, options.ensemble) = (selection(&keywords)?, keywords.word("ensemble")?);
        (options.form, options.slopes) = (keywords.word("form")?.unwrap_or_default(), keywords.flag("slopes")?);
        self.read(py, move |db, relay| db.fit_scaling(&observable, &options, relay))
    }

    fn fit_curve(
        &self,
        py: Python<'_>,
        sql: String,
        x: String,
        y: String,
        keywords: Keywords<'_>,
    ) -> PyResult<Columns> {
        let mut options = CurveOptions::new(x, y);
        (options.error, options.by) = (keywords.text("error")?, keywords.text("by")?);
        (options.form, options.slopes) = (keywords.word("form")?.unwrap_or_default(), keywords.flag("slopes")?);
        options.query = query_options(&keywords)?;
        self.read(py, move |db, relay| db.fit_curve(&sql, &options, relay))
    }

    fn plot(
        &self,
        py: Python<'_>,
        sql: String,
        x: String,
        y: String,
        keywords: Keywords<'_>,
    ) -> PyResult<(Vec<u8>, String, Columns)> {
        let mut options = PlotOptions::new(x, y);
        (options.error, options.by) = (keywords.text("error")?, keywords.text("by")?);
        (options.log_x, options.log_y) = match keywords.text("log")?.map(|log| log.to_ascii_lowercase()).as_deref() {
            None => (false, false),
            Some(log @ ("x" | "y" | "xy")) => (log.contains('x'), log.contains('y')),
            Some(other) => return Err(PyValueError::new_err(format!("log must be 'x', 'y' or 'xy', not '{other}'"))),
        };
        (options.out, options.force) = (keywords.plain("out", "a path")?, keywords.flag("force")?);
        (options.fit, options.query) = (keywords.word("fit")?, query_options(&keywords)?);
        let plot = self.call(py, OnStop::Wait, move |db, relay| db.plot(&sql, &options, relay))?;
        Ok((plot.png, plot.svg, Columns(plot.table)))
    }

    /// Each of the caller's statistics comes with two functions: for simple graphs, and for multigraphs.
    fn measure_and_store(
        &self,
        py: Python<'_>,
        keywords: Keywords<'_>,
        custom: Vec<(String, [Py<PyAny>; 2])>,
    ) -> PyResult<Columns> {
        let mut options = MeasureOptions::default();
        (options.runs, options.statistics) = (keywords.runs()?, keywords.names("statistics")?);
        (options.derived, options.resources) = (keywords.derived()?, keywords.resources()?);
        options.timeout = keywords.seconds("timeout")?.unwrap_or(options.timeout);
        let measure = move |db: &minifield::Database, relay: &mut Relay| {
            for (name, functions) in custom {
                let (functions, relay) = (functions.map(Arc::new), relay.clone());
                let of_graph = move |setting: Setting, graph: &Graph| {
                    parts_of(&functions[usize::from(setting.is_multi)], graph.clone(), None, &relay)
                };
                options.own_statistics.push(Statistic::by_network(name, of_graph));
            }
            db.measure_and_store(&options, relay)
        };
        self.call(py, OnStop::Wait, measure).map(Columns)
    }

    fn report(&self, py: Python<'_>, out: PathBuf, keywords: Keywords<'_>) -> PyResult<PathBuf> {
        let options = report_options(&keywords)?;
        self.call(py, OnStop::Wait, move |db, relay| db.report(out, &options, relay))
    }

    fn snapshots(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Snapshots> {
        let run = keywords.count("run")?.unwrap_or(0);
        self.call(py, OnStop::Leave, move |db, relay| db.snapshots(run, relay)).map(Snapshots)
    }

    fn measure(&self, py: Python<'_>, keywords: Keywords<'_>, statistic: Py<PyAny>) -> PyResult<Columns> {
        let (db, run) = (self.0.clone(), keywords.count("run")?.unwrap_or(0));
        let statistic = Arc::new(statistic);
        let table = on_a_worker(py, OnStop::Leave, move |relay| {
            let asker = relay.clone();
            let measure = |graph| {
                Ok(parts_of(&statistic, graph, None, &asker)?.parts.first().map_or(f64::NAN, |&(_, value)| value))
            };
            db.measure(run, measure, relay)
        });
        table.map(Columns)
    }

    fn merge(&self, py: Python<'_>, files: Vec<PathBuf>) -> PyResult<()> {
        self.call(py, OnStop::Wait, move |db, relay| db.merge(&files, relay))
    }

    fn delete(&self, py: Python<'_>, keywords: Keywords<'_>) -> PyResult<()> {
        let runs = keywords.runs()?;
        self.call(py, OnStop::Wait, move |db, relay| db.delete(&runs, relay))
    }

    fn check(&self, py: Python<'_>) -> PyResult<Columns> {
        self.read(py, |db, relay| {
            let checked = db.check(relay)?;
            checked.damage.iter().for_each(|damage| relay.warning(damage));
            Ok(checked.table)
        })
    }
}

#[pyclass(module = "minifield._core")]
pub struct Snapshots(minifield::Snapshots);

#[pymethods]
impl Snapshots {
    #[getter]
    fn is_multi(&self) -> bool {
        self.0.ensemble() == Ensemble::Multi
    }

    fn take(&mut self, py: Python<'_>) -> PyResult<Option<Arrays>> {
        Ok(on_this_thread(py, |monitor| self.0.next_with(monitor).transpose())?.map(|snapshot| Arrays(snapshot.graph)))
    }
}
