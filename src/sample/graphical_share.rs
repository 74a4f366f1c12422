//! How many of a quenched model's degree sequences have a simple graph. The draws have a fixed seed, so the answer is the
//! same every time.

use super::kernels;
use super::method::Method;
use crate::error::{Error, Result};
use crate::model::{Ensemble, Model, is_graphical};
use crate::random::stream;
use crate::theory::{Declined, Prediction, Setting};

/// The sweeps that tune the offers, and leave the first degrees behind.
const TUNING_SWEEPS: usize = 12;
/// A model can be sampled if this many of [`MOST_DRAWS`] sequences have a simple graph.
const LEAST_GRAPHICAL: usize = 10;
const MOST_DRAWS: usize = 1000;

/// For one draw after another, whether it has a simple graph.
fn draws(model: &Model) -> impl Iterator<Item = bool> + use<> {
    let mut rng = stream(0, "graphical share");
    let (_, mut boxes) = kernels::start_unquenched(model, Method::Auto, model.flat_degrees().clone(), &mut rng);
    let draw = move |sweep: usize| {
        boxes.sweep(&mut rng);
        boxes.learn(sweep < TUNING_SWEEPS);
        is_graphical(&boxes.histogram())
    };
    (0..TUNING_SWEEPS + MOST_DRAWS).map(draw).skip(TUNING_SWEEPS)
}

/// With Δ (Δ + 1) ≤ 2L, every sequence of degrees up to Δ passes the Erdős–Gallai test.
pub(super) fn are_all_graphical(largest_degree: f64, ends: f64) -> bool {
    largest_degree * (largest_degree + 1.0) <= ends
}

/// Refuses a quenched model whose simple graphs are too rare to draw.
pub(crate) fn check_drawable(model: &Model) -> Result {
    if model.ensemble() != Ensemble::Quenched || are_all_graphical(model.support().max.into(), model.ends() as f64) {
        return Ok(());
    }
    match draws(model).filter(|&is_graphical| is_graphical).take(LEAST_GRAPHICAL).count() {
        LEAST_GRAPHICAL => Ok(()),
        few => Err(Error::Unreachable(format!(
            "cannot sample {model}: only {few} of {MOST_DRAWS} degree sequences that were drawn have a simple graph, as their hubs need more \
             neighbours than the other nodes can give. Use fewer links, weights with a largest degree, or the ensemble simple or multi"
        ))),
    }
}

/// The theory of any ensemble. That of `quenched` holds only if the degrees that have no simple graph are too rare to be drawn.
pub(crate) fn theory_of(setting: &Setting, keep_going: &dyn Fn() -> bool) -> Result<Prediction, Declined> {
    let theory = Prediction::until_stopped(setting, keep_going)?;
    if setting.ensemble != Ensemble::Quenched || are_all_graphical(theory.last_degree() as f64, setting.ends) {
        return Ok(theory);
    }
    let model = Model::with_links(
        setting.ensemble,
        setting.weights.clone(),
        setting.nodes as usize,
        (setting.ends / 2.0) as usize,
    );
    if draws(&model.map_err(|error| error.to_string())?).take_while(|_| keep_going()).all(|is_graphical| is_graphical) {
        Ok(theory)
    } else {
        Err("some of its degree sequences have no simple graph, and the theory cannot leave those out".into())
    }
}
