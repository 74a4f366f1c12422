//! The ensembles of one model side by side: their degree correlations, their clustering and their hubs.

use super::{against_size, graphs, series_label, size_label};
use crate::analysis::{CorrelationBin, DegreeCorrelations, Evidence, SizeSeries, Summary};
use crate::error::Result;
use crate::model::Ensemble;
use crate::observable::Observable;
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Series, Stroke};
use crate::stats::Measured;

/// In the order of their colours, which are those of the figure of γ against β.
const ENSEMBLES: [Ensemble; 4] = [Ensemble::Simple, Ensemble::Multi, Ensemble::Tree, Ensemble::Quenched];

fn colour(ensemble: Ensemble) -> usize {
    ENSEMBLES.iter().position(|&known| known == ensemble).unwrap_or(0)
}

/// Series with the same weights and density, in different ensembles.
pub(in crate::report) struct Siblings<'e, 'a>(Vec<&'e SizeSeries<'a>>);

impl<'e, 'a> Siblings<'e, 'a> {
    /// Those with the most ensembles come first, and among them the heaviest tails. Trees are shown only if they are alone.
    pub fn all(evidence: &'e Evidence<'a>) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for series in &evidence.series {
            match all.iter_mut().find(|known| series_label(known.0[0]) == series_label(series)) {
                Some(known) => known.0.push(series),
                None => all.push(Self(vec![series])),
            }
        }
        for siblings in all.iter_mut().filter(|siblings| siblings.0.len() > 1) {
            siblings.0.retain(|series| series.model().ensemble() != Ensemble::Tree);
        }
        let beta = |siblings: &Self| siblings.0[0].beta().unwrap_or(f64::INFINITY);
        all.sort_by(|a, b| b.0.len().cmp(&a.0.len()).then(beta(a).total_cmp(&beta(b))));
        all
    }

    /// Each one's run at the largest size that the most of them have.
    fn runs(&self) -> Vec<&'a Summary> {
        let at = |nodes: usize| {
            self.0.iter().filter_map(move |series| series.best_runs().find(|run| run.run.model().nodes() == nodes))
        };
        let sizes = self.0.iter().flat_map(|series| series.best_runs()).map(|run| run.run.model().nodes());
        sizes.max_by_key(|&nodes| (at(nodes).count(), nodes)).into_iter().flat_map(at).collect()
    }

    /// k_nn(n), and the clustering by degree. `suffix` ends their names. The ids of runs that lack them go to `lacking`.
    pub fn by_degree(&self, evidence: &Evidence, suffix: &str, lacking: &mut Vec<i64>) -> Result<[Option<Figure>; 2]> {
        let runs = self.runs();
        let mut curves = Vec::new();
        for run in &runs {
            match DegreeCorrelations::load(evidence.store, run)? {
                Some(correlations) => curves.push((run.run.model().ensemble(), correlations.curve())),
                None => lacking.push(run.run.id),
            }
        }
        curves.retain(|(_, bins)| !bins.is_empty());
        let Some(run) = runs.first().filter(|_| !curves.is_empty()) else { return Ok([None, None]) };
        let model = format!("{}, {}", series_label(self.0[0]), size_label(run.run.model().nodes()));
        let drawn = |value: fn(&CorrelationBin) -> Measured| -> Vec<Series> {
            let series = |(ensemble, bins): &(Ensemble, Vec<CorrelationBin>)| {
                let points = bins.iter().map(|bin| (bin.degree, value(bin))).filter(|(_, value)| value.value > 0.0);
                Series::points(graphs(*ensemble), colour(*ensemble), points)
            };
            curves.iter().map(series).filter(|series| !series.points.is_empty()).collect()
        };
        let degree_axis = || Axis::new(Scale::Log, "degree n", "degree");

        let mut neighbours = drawn(|bin| bin.neighbour_degree);
        let values = || neighbours.iter().flat_map(|series| &series.points);
        let largest_degree = values().map(|point| point.0).fold(1.0, f64::max);
        let scale = if values().any(|point| point.1.value < 0.2) { Scale::Log } else { Scale::Linear };
        neighbours.push(
            Series::line("no correlations", Ink::Black, Stroke::Dashed, [(1.0, 1.0), (largest_degree, 1.0)]).framed(),
        );
        let neighbours = Figure::new(
            format!("degree_correlations{suffix}"),
            format!("The neighbours' mean degree at {model}"),
            [degree_axis(), Axis::new(scale, "kₙₙ(n) over ⟨n²⟩/⟨n⟩", "neighbour_degree")],
            neighbours,
            "The mean degree of the neighbours of a node of degree n, over the value ⟨n²⟩/⟨n⟩ that it has in the same graph if there are no correlations.",
        );
        let clustering = Figure::new(
            format!("clustering_by_degree{suffix}"),
            format!("The clustering by degree at {model}"),
            [degree_axis(), Axis::new(Scale::Log, "local clustering", "local_clustering")],
            drawn(|bin| bin.local_clustering),
            "The triangles at a node of degree n, over n (n − 1)/2. Degrees without any triangle are not drawn.",
        );
        Ok([neighbours.if_any(), clustering.if_any()])
    }

    /// The largest degrees against N, if there are two ensembles and two sizes to compare.
    pub fn hubs(&self, suffix: &str) -> Result<Option<Figure>> {
        if self.0.len() < 2 || self.0.iter().all(|series| series.by_size().count() < 2) {
            return Ok(None);
        }
        let mut drawn = Vec::new();
        for series in &self.0 {
            let ensemble = series.model().ensemble();
            let points = Series::points(
                graphs(ensemble),
                colour(ensemble),
                against_size(&series.means(Observable::MaxDegree.name())?),
            );
            // The multigraphs and the quenched graphs coincide.
            drawn.push(if ensemble == Ensemble::Multi { Series { scale: 1.7, ..points.open() } } else { points });
        }
        let figure = Figure::new(
            format!("hubs_by_ensemble{suffix}"),
            format!("The largest degree in each ensemble at {}", series_label(self.0[0])),
            [Axis::nodes(), Axis::new(Scale::Log, "⟨nₘₐₓ⟩", "max_degree")],
            drawn,
            "All have the same weights. Of the ensembles, only `simple` suppresses the hubs that the weights ask for.",
        );
        Ok(figure.if_any())
    }
}
