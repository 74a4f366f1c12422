//! The theory, with no sampling.

use super::limits;
use crate::error::{Error, Result};
use crate::model::{Ensemble, Links, Weights};
use crate::monitor::Monitor;
use crate::sample::theory_of;
use crate::table::{Table, TableBuilder};
use crate::theory::{Prediction, Setting};

/// A distribution lists every degree up to this one, and then degrees 0.1 % apart.
const EVERY_DEGREE: u64 = 1 << 21;

/// The options of [`predict`], which takes each combination of weights, size, ensemble and links.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PredictOptions {
    /// The degree weights.
    pub weights: Vec<Weights>,
    /// The numbers of nodes, up to 2⁵⁰.
    pub nodes: Vec<u64>,
    /// The kinds of graph; simple by default.
    pub ensembles: Vec<Ensemble>,
    /// The number of links; by default as in [`Model::new`](crate::Model::new).
    pub links: Option<u64>,
    /// In place of `links`: 2L/N.
    pub mean_degree: Option<f64>,
    /// More numbers of links, for a scan.
    pub link_counts: Vec<u64>,
    /// More mean degrees, for a scan.
    pub mean_degrees: Vec<f64>,
    /// Whether to give P_n in place of the means.
    pub distribution: bool,
}

impl PredictOptions {
    /// These weights at these sizes, and all else by default.
    pub fn new(weights: impl IntoIterator<Item = Weights>, nodes: impl IntoIterator<Item = u64>) -> Self {
        let (weights, nodes) = (weights.into_iter().collect(), nodes.into_iter().collect());
        Self {
            weights,
            nodes,
            ensembles: vec![Ensemble::Simple],
            links: None,
            mean_degree: None,
            link_counts: Vec::new(),
            mean_degrees: Vec::new(),
            distribution: false,
        }
    }

    fn settings(&self, monitor: &mut dyn Monitor) -> Result<Vec<Setting>> {
        let counts = self.links.iter().chain(&self.link_counts).copied();
        let scan = Links::each_given(counts, self.mean_degree.iter().chain(&self.mean_degrees).copied())?;
        limits::scan([self.weights.len(), self.nodes.len(), self.ensembles.len(), scan.len()])?;
        let mut settings = Vec::new();
        for weights in &self.weights {
            for &nodes in &self.nodes {
                for &ensemble in &self.ensembles {
                    for &links in &scan {
                        let (setting, model) = Setting::new(ensemble, weights, nodes, links)?;
                        monitor.warnings(model.and_then(|model| model.missed_mean_degree()));
                        settings.push(setting);
                    }
                }
            }
        }
        Ok(settings)
    }
}

/// The finite-size theory, with the columns of `minifield predict`. It is exact for multigraphs and trees. A model
/// that it cannot treat gets a warning, and no numbers.
///
/// ```
/// let options = minifield::PredictOptions::new(["scale-free:2.1".parse()?], [1 << 30]);
/// let table = minifield::predict(&options, &mut minifield::Messages::default())?;
/// assert!(table.get(0, "slope").and_then(|cell| cell.number()) < Some(0.4));
/// # Ok::<(), minifield::Error>(())
/// ```
///
/// # Errors
/// As [`Model::new`](crate::Model::new), and [`Error::Unreachable`] if it can treat none of the models.
pub fn predict(options: &PredictOptions, monitor: &mut dyn Monitor) -> Result<Table> {
    monitor.notes(options.weights.iter().filter_map(Weights::note));
    let settings = options.settings(monitor)?;
    let mut means = Vec::new();
    let mut probabilities = Vec::new();
    let mut declined = Vec::new();
    for (done, setting) in settings.iter().enumerate() {
        let share = done as f64 / settings.len() as f64;
        monitor.step("solving", share)?;
        let prediction = monitor.polled("solving", |_| share, |keep_going| theory_of(setting, keep_going))?;
        if let Err(cause) = &prediction {
            declined.push(format!("no prediction for {setting}: {cause}; `minifield run` measures it"));
        }
        if !options.distribution {
            let with_slope = |keep_going: &dyn Fn() -> bool| Some(Means::of(&prediction.ok()?, setting, keep_going));
            means.push((setting, monitor.polled("solving", |_| share, with_slope)?));
        } else if let Ok(prediction) = prediction {
            probabilities.extend(distribution(&prediction).map(|row| (setting, row)));
            if prediction.last_degree() > EVERY_DEGREE {
                monitor.note(&format!("{setting}: above {EVERY_DEGREE}, only degrees 0.1 % apart are listed"));
            }
        }
    }
    if declined.len() == settings.len() {
        return Err(Error::Unreachable(declined.join("\n")));
    }
    monitor.warnings(declined);
    Ok(if options.distribution {
        by_setting(probabilities)
            .column("degree", |&(_, (degree, _))| degree)
            .column("probability", |&(_, (_, probability))| probability)
            .column("links", |(setting, _)| (setting.ends / 2.0) as u64)
            .column("mean_degree", |(setting, _)| setting.mean_degree())
            .finish()
    } else {
        by_setting(means)
            .column("links", |(setting, _)| (setting.ends / 2.0) as u64)
            .column("max_degree", |(_, means)| means.map(|means| means.max_degree))
            .column("second_moment", |(_, means)| means.map(|means| means.second_moment))
            .column("leaf_share", |(_, means)| means.map(|means| means.leaf_share))
            .column("slope", |(_, means)| means.and_then(|means| means.slope))
            .column("mean_degree", |(setting, _)| setting.mean_degree())
            .finish()
    })
}

/// What is kept of a prediction, whose distribution may be large.
#[derive(Clone, Copy)]
struct Means {
    max_degree: f64,
    second_moment: f64,
    leaf_share: f64,
    slope: Option<f64>,
}

impl Means {
    fn of(prediction: &Prediction, setting: &Setting, keep_going: &dyn Fn() -> bool) -> Self {
        Self {
            max_degree: prediction.max_degree,
            second_moment: prediction.second_moment,
            leaf_share: prediction.probability(1),
            slope: prediction.local_slope(setting, keep_going),
        }
    }
}

/// The first columns of both tables.
fn by_setting<Rest>(rows: Vec<(&Setting, Rest)>) -> TableBuilder<(&Setting, Rest)> {
    Table::over(rows)
        .column("ensemble", |(setting, _)| setting.ensemble.name())
        .column("weights", |(setting, _)| setting.weights.to_string())
        .column("nodes", |(setting, _)| setting.nodes as u64)
}

/// Each listed degree with its P_n.
fn distribution(prediction: &Prediction) -> impl Iterator<Item = (u64, f64)> {
    let last = prediction.last_degree();
    let degrees =
        std::iter::successors(Some(0), move |&n| (n < last).then(|| n + if n < EVERY_DEGREE { 1 } else { n / 1000 }));
    degrees.map(|degree| (degree, prediction.probability(degree))).filter(|row| row.1 > 0.0)
}
