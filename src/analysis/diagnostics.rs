//! Says when a run's results cannot be trusted, and which flag would mend that.

use super::Summary;
use crate::observable::{Observable, statistic_of};
use crate::sample::{Method, Phases};
use crate::stats::r_hat_by_chance;
use crate::store::Status;
use crate::table::short;

const LEAST_TAUS: f64 = 50.0;
const LEAST_ESS: f64 = 100.0;
const MOST_R_HAT: f64 = 1.01;

/// The observables that a result rests on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope<'a> {
    Degrees,
    /// The degrees, and these statistics or parts.
    Of(&'a [&'a str]),
    /// All that every run measures.
    Sweeps,
    Everything,
}

impl Scope<'_> {
    fn includes(self, observable: Observable) -> bool {
        match self {
            _ if !observable.is_strided() => observable.is_physical(),
            Self::Degrees => false,
            Self::Of(names) => names.contains(&observable.name()),
            Self::Sweeps | Self::Everything => true,
        }
    }

    fn includes_further(self, name: &str) -> bool {
        match self {
            Self::Degrees | Self::Sweeps => false,
            Self::Of(names) => names.contains(&name) || names.contains(&statistic_of(name)),
            Self::Everything => true,
        }
    }
}

impl Summary {
    /// At most one warning of each kind, for the observable where it is worst.
    pub fn warnings(&self, scope: Scope) -> Vec<String> {
        let observables = || Observable::stored().filter(|&observable| scope.includes(observable));
        let found = match self.run.status {
            Status::Unfinished => {
                vec![Some("is unfinished, so its numbers are provisional; `minifield resume` finishes it".into())]
            }
            Status::Partial => vec![Some(format!(
                "lacks the chains {:?} of other shards; `minifield merge` adds them",
                self.run.missing_chains()
            ))],
            Status::Complete => match self.in_several_phases().or_else(|| self.stuck()) {
                Some(warning) => vec![Some(warning)],
                None => [
                    self.too_short(observables()),
                    self.disagreeing(observables()),
                    self.imprecise(),
                    self.one_histogram(),
                    self.misses_slow_hubs(),
                ]
                .into_iter()
                .chain(self.doubts_about_further(|name| scope.includes_further(name)).into_iter().map(Some))
                .collect(),
            },
        };
        found.into_iter().flatten().map(|warning| format!("{}: {warning}", self.run)).collect()
    }

    /// Whether it has no warning about these observables.
    pub fn is_sound(&self, scope: Scope) -> bool {
        self.warnings(scope).is_empty()
    }

    fn or_auto(&self) -> &'static str {
        if self.run.plan.method == Method::Metropolis { ", or use --method auto" } else { "" }
    }

    /// Any other warning would only be a symptom of this one.
    fn in_several_phases(&self) -> Option<String> {
        let model = self.run.model();
        match &self.run.scouted {
            Some(scouted) => scouted.doubt.as_ref().map(|doubt| format!(
                "its means and errors are not those of the ensemble, because {doubt}. Longer chains may not help; try fewer nodes, other links, or weights without so deep a valley"
            )),
            None => Phases::are_likely(model).then(|| {
                "it was made by an older version that did not look for hidden phases, which these weights may have; `minifield delete` it, and run it again".into()
            }),
        }
    }

    fn misses_slow_hubs(&self) -> Option<String> {
        let (tau, shortest) =
            (self.run.scouted.as_ref()?.least_tau, self.run.chains.iter().map(|chain| chain.measured()).min()?);
        ((shortest as f64) < LEAST_TAUS * tau).then(|| {
            format!("the number of hubs changes so seldom that a chain of {shortest} sweeps may miss some of its values, and its errors be too small; raise --sweeps to {:.0} or more", (2.0 * LEAST_TAUS * tau).ceil())
        })
    }

    fn stuck(&self) -> Option<String> {
        let chain = self.run.chains.iter().find(|chain| chain.moves == Some(0))?.index;
        let support = self.run.model().support();
        Some(if support.min == support.max {
            "the degrees are forced, so the paper's move cannot move: each chain never moved from its first graph; use --method auto".into()
        } else {
            format!(
                "chain {chain} never moved, so it shows one graph and not the ensemble; raise --sweeps{}",
                self.or_auto()
            )
        })
    }

    fn too_short(&self, observables: impl Iterator<Item = Observable>) -> Option<String> {
        let chains = self.run.chains.len() as f64;
        let shortest = self.run.chains.iter().map(|chain| chain.measured()).min()?;
        let counted = observables.filter_map(|observable| {
            let reading = self.reading(observable)?;
            // A constant needs no more samples; a handful of values cannot show their τ.
            let ess = reading.ess.or_else(|| (reading.error.is_none()).then_some(0.0))?;
            let in_taus = reading.tau.map_or(0.0, |tau| shortest as f64 / tau);
            (ess / chains < LEAST_ESS || in_taus < LEAST_TAUS).then_some((
                observable,
                reading.tau,
                ess / chains,
                in_taus,
            ))
        });
        // What every sweep measures comes first: only more sweeps help there.
        let (observable, tau, ess, in_taus) =
            counted.min_by(|a, b| a.0.is_strided().cmp(&b.0.is_strided()).then(a.2.total_cmp(&b.2)))?;
        let name = observable.name();
        let cure = if observable.is_strided() && self.run.plan.measure_every > 1 {
            ", or lower --measure-every"
        } else {
            self.or_auto()
        };
        Some(match tau {
            None => format!("too few samples of {name} to estimate an error; raise --sweeps, or leave it out{cure}"),
            Some(tau) if in_taus < LEAST_TAUS => format!(
                "a chain of {shortest} sweeps is shorter than {LEAST_TAUS}τ of {name} (τ ≥ {tau:.1}), so its errors are unreliable; raise --sweeps, or leave it out{cure}"
            ),
            Some(tau) => format!(
                "the effective sample size of {name} is {ess:.0} a chain, below {LEAST_ESS}; raise --sweeps to {:.0} or more{cure}",
                3.0 * tau * LEAST_ESS
            ),
        })
    }

    fn disagreeing(&self, observables: impl Iterator<Item = Observable>) -> Option<String> {
        let chains = &self.run.chains;
        let lengths = || chains.iter().map(|chain| chain.measured() as f64);
        // R-hat sees each chain only as far as the shortest goes.
        let seen = lengths().fold(f64::INFINITY, f64::min) / lengths().sum::<f64>();
        let high = observables.filter_map(|observable| {
            let reading = self.reading(observable)?;
            // Chains that disagree lower the effective size, which must not excuse them.
            let ess = (reading.ess? * seen).max(LEAST_ESS / 2.0);
            reading
                .r_hat
                .filter(|&r_hat| r_hat > r_hat_by_chance(chains.len(), ess).max(MOST_R_HAT))
                .map(|r_hat| (observable, r_hat))
        });
        let (observable, r_hat) = high.max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(format!(
            "R-hat of {} is {r_hat:.3}, so the chains disagree; raise --burn-in and --sweeps{}",
            observable.name(),
            self.or_auto()
        ))
    }

    /// Moves on a simple graph can go on while its degrees are stuck.
    fn one_histogram(&self) -> Option<String> {
        let (model, reading) = (self.run.model(), self.reading(Observable::SecondMoment)?);
        let support = model.support();
        let has_room = model.ensemble() == crate::model::Ensemble::Simple
            && model.nodes() >= 5
            && support.above(support.min).is_some_and(|second| second < support.max);
        (has_room && reading.error == Some(0.0)).then(|| "second_moment never moved, so rarer degree histograms may be missing and the errors of 0 are too small; raise --sweeps".into())
    }

    fn imprecise(&self) -> Option<String> {
        let (wanted, reached) = (self.run.plan.length.precision()?, self.precision()?);
        (reached > wanted).then(|| {
            format!("the relative error of max_degree is {}, above --precision {wanted}; `minifield extend --sweeps` adds more", short(reached))
        })
    }
}
