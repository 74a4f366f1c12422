//! Notes for a caller who probably wants something else.

use crate::model::Model;

/// Whole counts that sum to N are one network's degrees, and not the weights that they were drawn from.
pub(super) fn own_histogram(model: &Model) -> Option<String> {
    let rows = model.weights().table()?;
    let is_one = rows.iter().all(|row| row.1.fract() == 0.0)
        && rows.iter().map(|row| row.1).sum::<f64>() == model.nodes() as f64;
    is_one.then(|| {
        format!(
            "{} looks like the degrees of one network. As weights they fluctuate, and simple graphs suppress their hubs; for graphs with exactly these degrees, use `minifield generate --degrees`",
            model.weights()
        )
    })
}
