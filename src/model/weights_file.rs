//! Reads a file of degrees and weights.

use super::weights::MAX_DEGREE;
use crate::Error;
use crate::text::{Delimiter, Malformed, Rows, column_key, decimal, decode, excerpt, malformed};
use std::{collections::HashMap, fs::File, io::Read};

const MAX_BYTES: u64 = 64 << 20;
const DEGREE_NAMES: [&str; 6] = ["degree", "degrees", "deg", "n", "k", "grad"];
const WEIGHT_NAMES: [&str; 12] =
    ["weight", "weights", "w", "p", "pn", "pk", "probability", "prob", "count", "frequency", "freq", "gewicht"];

pub(super) fn read(path: &str) -> Result<Vec<(u32, f64)>, Error> {
    let invalid = |cause: String| Error::Invalid(format!("weights file {path}: {cause}"));
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| invalid(error.to_string()))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(invalid(format!("larger than the limit of {} MiB", MAX_BYTES >> 20)));
    }
    decode(bytes).and_then(|text| parse(&text)).map_err(|error| invalid(error.to_string()))
}

fn parse(text: &str) -> Result<Vec<(u32, f64)>, Malformed> {
    let delimiter = Delimiter::detect(text)
        .or_else(|error| malformed(error.line, "the columns are ambiguous; separate them with semicolons"))?;
    let mut rows = Rows::new(text, delimiter, true);
    let (mut columns, mut named) = (None, 0);
    let mut cells = Vec::new();
    while rows.advance()? {
        let row = &rows.fields;
        let first = row.iter().position(|field| !field.is_empty()).unwrap_or(0);
        let (degree, weight) = columns.unwrap_or((first, first + 1));
        let starts_as_number = |at: usize| {
            row.get(at).is_some_and(|field| {
                field.trim_start_matches(['+', '-', '.']).starts_with(|c: char| c.is_ascii_digit())
            })
        };
        // Above the data, a row of words is a title or the header.
        if cells.is_empty()
            && !starts_as_number(degree)
            && (columns.is_none() && (row.len() != 2 || !starts_as_number(weight)))
        {
            let find =
                |names: &[&str]| names.iter().find_map(|name| row.iter().position(|field| column_key(field) == *name));
            named = row.len();
            columns = match (find(&DEGREE_NAMES), find(&WEIGHT_NAMES)) {
                (Some(degree), Some(weight)) if delimiter != Delimiter::Space || row.len() <= 4 => {
                    Some((degree, weight))
                }
                (Some(degree), None) if row.len() == 2 && delimiter != Delimiter::Space => Some((degree, 1 - degree)),
                _ => None,
            };
            continue;
        }
        if columns.is_some() && rows.width() > named {
            return malformed(
                rows.line,
                "the row has more columns than the header; write decimals with a point, and no thousands",
            );
        }
        if columns.is_none() && rows.width() != first + 2 {
            let cause =
                "expected two columns, degree and weight; to pick them out of more, add a header that names them";
            return malformed(rows.line, cause);
        }
        match (row.get(degree), row.get(weight)) {
            (Some(degree), Some(weight)) => cells.push((rows.line, degree.clone(), weight.clone())),
            _ => return malformed(rows.line, "the degree or the weight is missing"),
        }
    }
    if cells.is_empty() {
        return malformed(rows.line, "found no rows of degree and weight");
    }
    let with_comma = || cells.iter().filter(|cell| cell.2.contains(','));
    if let Some((line, _, weight)) = with_comma().next() {
        let mixed = cells.iter().any(|cell| cell.2.contains('.') && could_be_thousands(&cell.2, '.'));
        if mixed || with_comma().all(|cell| could_be_thousands(&cell.2, ',')) {
            let cause = format!(
                "in {}, the comma may mark decimals or thousands; write decimals with a point, and no thousands",
                excerpt(weight)
            );
            return malformed(*line, cause);
        }
    }
    let mut seen = HashMap::new();
    let mut table = Vec::new();
    for (line, degree, weight) in &cells {
        let Some(n) = number(degree).filter(|n| {
            n.fract() == 0.0
                && *n <= MAX_DEGREE.into()
                && !could_be_thousands(degree, ',')
                && !could_be_thousands(degree, '.')
        }) else {
            return malformed(
                *line,
                format!("the degree {} is not a plain whole number from 0 to {MAX_DEGREE}", excerpt(degree)),
            );
        };
        let Some(p) =
            weight.strip_suffix('%').map_or_else(|| number(weight), |part| Some(number(part.trim())? / 100.0))
        else {
            return malformed(*line, format!("the weight {} is not a finite number of at least 0", excerpt(weight)));
        };
        if let Some(first) = seen.insert(n as u32, line) {
            return malformed(*line, format!("degree {n} was already listed on line {first}"));
        }
        table.push((n as u32, p));
    }
    Ok(table)
}

fn number(text: &str) -> Option<f64> {
    decimal(text).filter(|value| value.is_finite() && *value >= 0.0)
}

fn could_be_thousands(text: &str, mark: char) -> bool {
    text.split_once(mark).is_some_and(|(whole, part)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && part.len() == 3
            && part.bytes().all(|b| b.is_ascii_digit())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saved_forms_give_the_same_weights() {
        for text in [
            "1 0.5\n2 0.25\n",
            "# p_n\n1\t0,5\n\n2\t0,25",
            "Survey of 2020;;\nDegree;Weight\n1;0,5\n;;\n2;0,25\n",
            "note,P(k),k\nx,0.5,1\ny,\"0,25\",2\n",
            "1.0e+00 5.0e-01\n2.0e+00 2.5e-01\n",
            "1,50%\n2,25%\n",
        ] {
            assert_eq!(parse(text), Ok(vec![(1, 0.5), (2, 0.25)]), "{text}");
        }
    }

    #[test]
    fn faults_name_their_line() {
        for (text, line) in [
            ("1 1\n2 -1\n", 2),
            ("1 1\n2.5 1\n", 2),
            ("1 1\n\n1 2\n", 3),
            ("1,0,5\n2,0,25\n", 1),
            ("1;1,234\n2;12\n", 1),
            ("1 1\ntwo 1\n", 2),
            ("one 1\n2 1\n", 1),
            ("1 nan\n", 1),
            ("degree,weight\n1,12,5\n", 2),
            ("1;1\n#REF!;1\n", 2),
            ("1 1\n2\n", 2),
            ("", 1),
        ] {
            assert_eq!(parse(text).map_err(|error| error.line), Err(line), "{text}");
        }
    }
}
