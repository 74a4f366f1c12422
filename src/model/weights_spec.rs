//! Weights as text: `scale-free:2.1` and the like.

use super::weights::{Formula, MAX_DEGREE, Weights};
use crate::error::Error;
use crate::text::excerpt;
use std::fmt;

/// The largest exponent: beyond it every weight but the first underflows.
const MAX_BETA: f64 = 1000.0;

impl Weights {
    /// The specification with a letter in place of its one real parameter, and that parameter.
    pub(crate) fn family(&self) -> Option<(String, f64)> {
        let (letter, parameter) = match self.0 {
            Formula::ScaleFree { beta } | Formula::Power { beta, .. } => ("β", beta),
            Formula::Poisson { mean } => ("μ", mean),
            _ => return None,
        };
        Some((self.to_string().replacen(&parameter.to_string(), letter, 1), parameter))
    }

    /// The weights of any specification but `file:PATH`.
    pub(crate) fn of_formula(spec: &str) -> Result<Self, Error> {
        let (kind, argument) = spec.split_once(':').unwrap_or((spec, ""));
        let parsed = match kind.trim().to_ascii_lowercase().as_str() {
            _ if argument.contains(':') => Err("give one set of weights at a time; `run` takes --weights again".into()),
            "scale-free" => scale_free(argument),
            "poisson" => real(argument, "the mean", 0.0, MAX_DEGREE.into()).map(|mean| Formula::Poisson { mean }),
            "uniform" => uniform(argument),
            "power" => power(argument),
            _ => Err("write scale-free:2.1, uniform:1-10, poisson:4, power:2.5,min=3,max=100 or file:PATH".into()),
        };
        parsed.map(Self).map_err(|cause| Error::Invalid(format!("weights {}: {cause}", excerpt(spec))))
    }
}

fn real(text: &str, name: &str, above: f64, most: f64) -> Result<f64, String> {
    let value = text.trim().parse().ok().filter(|&value| value > above && value <= most);
    value.ok_or_else(|| format!("{name} must be a number above {above} and at most {most}, not {}", excerpt(text)))
}

fn degree(text: &str) -> Result<u32, String> {
    let value = text.trim().parse().ok().filter(|&degree| degree <= MAX_DEGREE);
    value.ok_or_else(|| format!("a degree must be a whole number from 0 to {MAX_DEGREE}, not {}", excerpt(text)))
}

fn scale_free(argument: &str) -> Result<Formula, String> {
    let is_shallow = argument.trim().parse().is_ok_and(|beta: f64| beta <= 2.0);
    let other = if is_shallow { "; power:β,max=M takes any β" } else { "" };
    real(argument, "β", 2.0, MAX_BETA).map(|beta| Formula::ScaleFree { beta }).map_err(|cause| cause + other)
}

fn uniform(argument: &str) -> Result<Formula, String> {
    let (min, max) = argument.split_once('-').ok_or("give the range of degrees, as in uniform:1-10")?;
    let (min, max) = (degree(min)?, degree(max)?);
    if min > max {
        return Err(format!("the range is empty; did you mean uniform:{max}-{min}?"));
    }
    Ok(Formula::Uniform { min, max })
}

fn power(argument: &str) -> Result<Formula, String> {
    let mut parts = argument.split(',');
    let beta = real(parts.next().unwrap_or(""), "β", -MAX_BETA, MAX_BETA)?;
    let (mut min, mut max, mut max_exponent) = (None, None, None);
    for part in parts {
        match part.split_once('=').map(|(name, value)| (name.trim(), value)) {
            Some(("min", value)) if min.is_none() => min = Some(degree(value)?),
            Some(("max", value)) if max.is_none() && max_exponent.is_none() => {
                match value.trim().to_ascii_lowercase().as_str() {
                    "sqrt" | "sqrt(n)" => max_exponent = Some(0.5),
                    power if power.starts_with("n^") => {
                        max_exponent = Some(real(&power[2..], "the x of N^x", 0.0, 1.0)?)
                    }
                    _ => max = Some(degree(value).map_err(|cause| cause + "; max may also be sqrt, or as in N^0.4")?),
                }
            }
            _ => return Err(format!("after β come min=m and max=M, once each, not {}", excerpt(part))),
        }
    }
    let min = min.unwrap_or(1);
    if min == 0 || max.is_some_and(|max| max < min) {
        return Err("a power law needs 1 ≤ min ≤ max".into());
    }
    Ok(Formula::Power { beta, min, max, max_exponent })
}

impl fmt::Display for Weights {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Formula::ScaleFree { beta } => write!(out, "scale-free:{beta}"),
            Formula::Uniform { min, max } => write!(out, "uniform:{min}-{max}"),
            Formula::Poisson { mean } => write!(out, "poisson:{mean}"),
            Formula::Power { beta, min, max, max_exponent } => {
                write!(out, "power:{beta}")?;
                if *min != 1 {
                    write!(out, ",min={min}")?;
                }
                match (max_exponent, max) {
                    (Some(0.5), _) => out.write_str(",max=sqrt"),
                    (Some(exponent), _) => write!(out, ",max=N^{exponent}"),
                    (None, Some(max)) => write!(out, ",max={max}"),
                    (None, None) => Ok(()),
                }
            }
            Formula::Table { label, .. } => out.write_str(label),
            Formula::Fitted { .. } => out.write_str("fitted"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_that_follows_the_size_is_rounded_down_and_keeps_its_name() {
        for (spec, nodes, max) in
            [("sqrt", 1023.0, 31), ("sqrt", 1024.0, 32), ("N^0.4", 1024.0, 16), ("N^0.6", 1e5, 1000)]
        {
            let spec = format!("power:2.5,min=2,max={spec}");
            let weights = Weights::of_formula(&spec).unwrap().at(nodes).unwrap();
            assert_eq!((weights.max_degree(), weights.to_string()), (Some(max), spec));
        }
        assert!(Weights::of_formula("power:2.5,min=3,max=sqrt").unwrap().at(8.0).is_err());
    }

    #[test]
    fn malformed_specifications_are_refused() {
        for spec in [
            "",
            "scale-free",
            "scale-free:2",
            "scale-free:nan",
            "poisson:0",
            "poisson:inf",
            "uniform:5-1",
            "uniform:3",
            "power:2,min=0",
            "power:2,min=5,max=4",
            "power:2,top=3",
            "power:2,5",
            "power:2,max=N^0",
            "power:2,max=N^1.5",
            "power:2,max=sqrt,max=9",
            "file:",
            "zipf:2",
        ] {
            assert!(matches!(spec.parse::<Weights>(), Err(Error::Invalid(_))), "{spec}");
        }
    }
}
