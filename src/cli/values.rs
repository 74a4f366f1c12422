//! Parsers of flags' values.

use crate::api::limits::{MOST_MODELS, MOST_SWEEPS, PRECISION};
use crate::model::MAX_NODES;
use std::ops::RangeInclusive;

/// A whole number written as `8192`, `2^13` or `1e4`, within a range.
pub fn size_in(text: &str, least: u64, most: u64) -> Result<u64, String> {
    let text = text.trim();
    let value = match text.split_once('^') {
        Some((base, power)) => base
            .parse::<u32>()
            .ok()
            .zip(power.parse::<u16>().ok())
            .map(|(base, power)| f64::from(base).powi(power.into())),
        None => text.parse::<f64>().ok().filter(|value| !value.is_nan()),
    };
    match value {
        Some(value) if value > most as f64 => Err(format!("past the limit of {most}")),
        Some(value) if value < least as f64 => Err(format!("must be at least {least}")),
        Some(value) if value.fract() == 0.0 => Ok(value as u64),
        _ => Err("write a whole number, as in 8192, 2^13 or 1e4".into()),
    }
}

/// [`size_in`] as a flag's parser.
pub(super) fn between(least: u64, most: u64) -> impl Fn(&str) -> Result<usize, String> + Clone {
    move |text| size_in(text, least, most).map(|size| size as usize)
}

pub(super) fn within(range: RangeInclusive<usize>) -> impl Fn(&str) -> Result<usize, String> + Clone {
    between(*range.start() as u64, *range.end() as u64)
}

pub(super) fn degree(text: &str) -> Result<u32, String> {
    size_in(text, 0, u32::MAX.into()).map(|degree| degree as u32)
}

pub(super) fn sweeps_from(least: u64) -> impl Fn(&str) -> Result<u64, String> + Clone {
    move |text| size_in(text, least, MOST_SWEEPS)
}

pub(super) fn nodes(text: &str) -> Result<usize, String> {
    between(1, MAX_NODES.into())(text)
}

/// Distinct numbers of nodes, in the order given.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Sizes(pub Vec<usize>);

pub(super) fn sizes(text: &str) -> Result<Sizes, String> {
    size_list(text, MAX_NODES.into()).map(Sizes)
}

pub(super) fn theory_sizes(text: &str) -> Result<Sizes, String> {
    size_list(text, crate::theory::MOST_NODES).map(Sizes)
}

/// Sizes separated by commas, where `a..b` stands for each doubling from a to b.
pub fn size_list(text: &str, most: u64) -> Result<Vec<usize>, String> {
    if has_thousands(text) {
        return Err(format!("a comma separates sizes; for one size, write {}", text.replace(',', "")));
    }
    let size = |text| between(1, most)(text).map_err(|cause| format!("{cause}; a list is 2^10,2^12 or 2^10..2^14"));
    let mut all = Vec::new();
    for part in text.split(',') {
        let (first, last) = part.split_once("..").unwrap_or((part, part));
        let (first, last) = (size(first)?, size(last)?);
        if first > last {
            return Err(format!("the range {part} runs backward"));
        }
        for size in std::iter::successors(Some(first), |size| Some(2 * size)).take_while(|&size| size <= last) {
            if !all.contains(&size) {
                all.push(size);
            }
        }
    }
    Ok(all)
}

/// Values separated by commas, where `a..b:s` stands for a, a + s, … up to b.
fn stepped_list(text: &str, value: impl Fn(&str) -> Result<f64, String>) -> Result<Vec<f64>, String> {
    /// So that 0.1..0.3:0.1 reaches its end.
    const ROUNDING: f64 = 1e-9;
    let mut all = Vec::new();
    for part in text.split(',') {
        let Some((first, rest)) = part.split_once("..") else {
            all.push(value(part)?);
            continue;
        };
        let (last, step) =
            rest.split_once(':').ok_or(format!("the range {part} needs a step, as in 1..3:0.5 or 100..300:50"))?;
        let (first, last, step) = (value(first)?, value(last)?, value(step)?);
        let steps = ((last - first) / step + ROUNDING).floor();
        if first > last || step <= 0.0 {
            return Err(format!("the range {part} must rise"));
        } else if all.len() as f64 + steps >= MOST_MODELS as f64 {
            return Err(format!("past the limit of {MOST_MODELS} values"));
        }
        for taken in 0..=steps as u32 {
            // The number that one would type: 0.3, and not 0.30000000000000004.
            let sum = first + f64::from(taken) * step;
            all.push(if sum.fract() == 0.0 { sum } else { format!("{sum:.12e}").parse().unwrap_or(sum) });
        }
    }
    Ok(all)
}

/// Mean degrees, as in `2,3` or `0.5..3:0.25`.
pub fn mean_degree_list(text: &str) -> Result<Vec<f64>, String> {
    let number = |text: &str| text.trim().parse().ok().filter(|value: &f64| value.is_finite());
    stepped_list(text, |text| number(text).ok_or("write numbers, as in 2.5, 2,3 or 0.5..3:0.25".into()))
}

/// Numbers of links, as in `100,200` or `100..500:100`.
pub fn link_count_list(text: &str, most: u64) -> Result<Vec<u64>, String> {
    if has_thousands(text) {
        return Err(format!("a comma separates numbers; for one number, write {}", text.replace(',', "")));
    }
    let counts = stepped_list(text, |text| size_in(text, 0, most).map(|count| count as f64))?;
    Ok(counts.into_iter().map(|count| count as u64).collect())
}

/// Degrees, as in `10,20` or `5..40:5`.
pub fn degree_list(text: &str) -> Result<Vec<u32>, String> {
    let degrees = stepped_list(text, |text| size_in(text, 0, u32::MAX.into()).map(|degree| degree as f64))?;
    Ok(degrees.into_iter().map(|degree| degree as u32).collect())
}

/// The ids of runs or comparisons.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Ids(pub Vec<i64>);

pub(super) fn ids(text: &str) -> Result<Ids, String> {
    id_list(text).map(Ids)
}

/// Ids separated by commas, where `a..b` stands for each from a to b.
pub fn id_list(text: &str) -> Result<Vec<i64>, String> {
    const LONGEST_RANGE: i64 = 1_000_000;
    let id = |text: &str| text.trim().parse::<i64>().map_err(|_| "write ids as in 3, 1,4 or 1..32".to_owned());
    let mut all = Vec::new();
    for part in text.split(',') {
        let (first, last) = part.split_once("..").unwrap_or((part, part));
        let (first, last) = (id(first)?, id(last)?);
        if first > last {
            return Err(format!("the range {part} runs backward"));
        } else if last.saturating_sub(first) >= LONGEST_RANGE - all.len() as i64 {
            return Err(format!("past the limit of {LONGEST_RANGE} ids"));
        }
        all.extend(first..=last);
    }
    Ok(all)
}

pub(super) fn flattened(lists: &[Ids]) -> Vec<i64> {
    lists.iter().flat_map(|Ids(ids)| ids).copied().collect()
}

/// Whether it is a number such as `1,024`, which nobody means as a list.
fn has_thousands(text: &str) -> bool {
    let Some((first, rest)) = text.split_once(',') else { return false };
    let is_group = |group: &str| group.len() == 3 && group.bytes().all(|digit| digit.is_ascii_digit());
    !first.starts_with('0') && first.len() <= 3 && rest.split(',').all(is_group) && text.contains(",0")
}

/// `NAME=AGGREGATE`.
pub fn definition(text: &str) -> Result<(String, String), String> {
    match text.split_once('=') {
        Some((name, aggregate)) if !name.contains('(') => Ok((name.trim().into(), aggregate.trim().into())),
        _ => Err("write a name, = and an aggregate, as in 'chi=variance(max_degree)/nodes'".into()),
    }
}

pub(super) fn precision(text: &str) -> Result<f64, String> {
    let value =
        text.strip_suffix('%').map_or_else(|| text.parse(), |percent| percent.parse().map(|value: f64| value / 100.0));
    value
        .ok()
        .filter(|value| PRECISION.contains(value))
        .ok_or_else(|| "give a relative error from 1e-5 up to 1, as in 0.01".into())
}

/// Bytes, written as `500M` or `8G`.
pub fn bytes(text: &str) -> Result<u64, String> {
    let text = text.to_ascii_uppercase();
    let number = text.trim_end_matches(['B', 'I']);
    let scaled = ['K', 'M', 'G', 'T']
        .into_iter()
        .zip(1..)
        .find_map(|(unit, power)| Some(number.strip_suffix(unit)?.trim().parse::<f64>().ok()? * 1024f64.powi(power)));
    scaled
        .filter(|&bytes| bytes >= 1.0)
        .map(|bytes| bytes as u64)
        .ok_or_else(|| "write an amount with its unit, as in 500M or 8G".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_with_a_step_hold_the_numbers_that_one_would_type() {
        assert_eq!(mean_degree_list("0.1..0.3:0.1,2"), Ok(vec![0.1, 0.2, 0.3, 2.0]));
        assert_eq!(link_count_list("100..2^8:75", 1000), Ok(vec![100, 175, 250]));
        for text in ["1..3", "3..1:1", "1..3:0", "1..1:0", "1..3:-1", "0..1:1e-9", "nan", "1,,2", "1..inf:1"] {
            assert!(mean_degree_list(text).is_err(), "{text}");
        }
    }

    #[test]
    fn sizes_in_each_spelling() {
        assert_eq!(sizes("2^10..2^12,1e4,1024, 7"), Ok(Sizes(vec![1024, 2048, 4096, 10_000, 7])));
        assert_eq!((sizes("50,100"), sizes("050,075")), (Ok(Sizes(vec![50, 100])), Ok(Sizes(vec![50, 75]))));
        for text in [
            "1,024",
            "1,048,576",
            "",
            "0",
            "-5",
            "1.5",
            "2^99",
            "1e400",
            "nan",
            "2^12..2^10",
            "2^",
            "5,",
            "1..2..3",
            "2^-1",
        ] {
            assert!(sizes(text).is_err(), "{text}");
        }
        assert_eq!((bytes("1.5GiB"), bytes("2m")), (Ok(3 << 29), Ok(2 << 20)));
    }
}
