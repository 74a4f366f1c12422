//! The mathematical functions that users' SQL may call.

use rusqlite::Connection;
use rusqlite::functions::{Aggregate, Context, FunctionFlags};

pub(super) fn add_to(db: &Connection) -> rusqlite::Result<()> {
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC | FunctionFlags::SQLITE_INNOCUOUS;
    let unary = [
        ("sqrt", f64::sqrt as fn(f64) -> f64),
        ("ln", f64::ln),
        ("log10", f64::log10),
        ("log2", f64::log2),
        ("exp", f64::exp),
        ("floor", f64::floor),
        ("ceil", f64::ceil),
    ];
    for (name, function) in unary {
        db.create_scalar_function(name, 1, flags, move |call| {
            Ok(call.get::<Option<f64>>(0)?.map(function).filter(|value| value.is_finite()))
        })?;
    }
    for name in ["pow", "power"] {
        db.create_scalar_function(name, 2, flags, |call| {
            Ok(call.get::<Option<f64>>(0)?.zip(call.get::<Option<f64>>(1)?).map(|(x, y)| x.powf(y)))
        })?;
    }
    for (name, root) in [("stddev", true), ("stdev", true), ("stddev_samp", true), ("variance", false)] {
        db.create_aggregate_function(name, 1, flags, Spread { root })?;
    }
    Ok(())
}

/// The sample variance or its root, from a running count, mean and sum of squared deviations.
struct Spread {
    root: bool,
}

impl Aggregate<[f64; 3], Option<f64>> for Spread {
    fn init(&self, _: &mut Context<'_>) -> rusqlite::Result<[f64; 3]> {
        Ok([0.0; 3])
    }

    fn step(&self, call: &mut Context<'_>, [count, mean, squares]: &mut [f64; 3]) -> rusqlite::Result<()> {
        if let Some(value) = call.get::<Option<f64>>(0)? {
            let step = value - *mean;
            *count += 1.0;
            *mean += step / *count;
            *squares += step * (value - *mean);
        }
        Ok(())
    }

    fn finalize(&self, _: &mut Context<'_>, sums: Option<[f64; 3]>) -> rusqlite::Result<Option<f64>> {
        let variance = sums.filter(|sums| sums[0] > 1.0).map(|[count, _, squares]| squares / (count - 1.0));
        Ok(if self.root { variance.map(f64::sqrt) } else { variance })
    }
}
