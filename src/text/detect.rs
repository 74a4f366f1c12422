//! Tells what separates the fields of a text's rows.

use super::delimiter::Delimiter;
use super::rows::{Rows, is_comment};
use super::{Malformed, decimal, malformed};

/// How many rows decide the delimiter.
const SAMPLE_ROWS: usize = 200;

impl Delimiter {
    /// Tells the delimiter from the first rows, or fails where two readings are equally good.
    pub(crate) fn detect(text: &str) -> Result<Self, Malformed> {
        let head = head(text);
        let sample = |delimiter| {
            let mut rows = Rows::new(&head, delimiter, true);
            let mut sample = Vec::new();
            while sample.len() < SAMPLE_ROWS && matches!(rows.advance(), Ok(true)) {
                sample.push((rows.line, rows.fields.iter().map(|field| field.to_string()).collect::<Vec<_>>()));
            }
            sample
        };
        let spaced = sample(Self::Space);
        let all_spaced = |test: &dyn Fn(&[String]) -> bool| {
            !spaced.is_empty() && spaced.iter().all(|(_, row)| row.len() >= 2 && test(row))
        };
        let number = |field: &str| decimal(field).is_some();
        // `1 2<TAB>0.5` and `1 0,5`: spaces part the numbers, whatever follows.
        let numeric =
            spaced.iter().filter(|(_, row)| row.len() >= 2 && row[0].parse::<f64>().is_ok() && number(&row[1]));
        let numeric = 2 * numeric.count() > spaced.len();
        for delimiter in [Self::Tab, Self::Semicolon, Self::Comma, Self::Pipe] {
            let rows = sample(delimiter);
            // A mark inside another delimiter's quotes leaves half a pair of them on each side.
            let cuts_quotes =
                |row: &[String]| row.iter().filter(|field| field.matches('"').count() % 2 == 1).count() >= 2;
            let split = rows.iter().filter(|(_, row)| row.len() >= 2 && !cuts_quotes(row)).count();
            let ends_split = rows.last().is_some_and(|(_, row)| row.len() >= 2);
            if 2 * split <= rows.len() && !(ends_split && split == rows.len() - 2 && split >= 2) {
                continue;
            }
            let first_is_spaced = rows.iter().filter(|(_, row)| row[0].contains([' ', '\t'])).count() * 2 > rows.len();
            if numeric && first_is_spaced {
                break;
            }
            // Tabs in some rows and spaces in others, with no name that needs the difference.
            let mut body = rows.iter().skip_while(|(_, row)| row.len() < 2).map(|(_, row)| row);
            let is_plain =
                |row: &Vec<String>| row.len() < 2 || row.iter().all(|field| !field.is_empty() && !field.contains(' '));
            if delimiter == Self::Tab && body.clone().all(is_plain) && body.any(|row| row.len() < 2) {
                break;
            }
            let mark = char::from(delimiter.byte());
            if delimiter == Self::Comma && all_spaced(&|row| row.len() == 3 && row[2].contains(',') && number(&row[2]))
            {
                break;
            }
            let inside = |field: &str| field.trim_matches(mark).contains(mark) && !field.contains('"');
            if all_spaced(&|row| row.len() == 2 && inside(&row[0]) && inside(&row[1])) {
                let cause = format!("either spaces or `{mark}` could separate the columns; say which with --delimiter");
                return malformed(spaced[0].0, cause);
            }
            return Ok(delimiter);
        }
        Ok(Self::Space)
    }
}

/// The first lines, without their comments and NetworkX's `{'name': value}`, whose marks delimit nothing.
fn head(text: &str) -> String {
    let (mut head, mut rows) = (String::new(), 0);
    for line in text.lines() {
        if !is_comment(line) {
            let line = &line[..line.floor_char_boundary(1 << 16)];
            head.push_str(line.find("{'").filter(|&at| !line[..at].ends_with('"')).map_or(line, |at| &line[..=at]));
            rows += usize::from(line.contains(char::is_alphanumeric));
        }
        head.push('\n');
        if rows > 2 * SAMPLE_ROWS {
            break;
        }
    }
    head
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_delimiter_is_told_from_the_content() {
        for (text, first) in [
            ("a b\nb c\n", vec!["a", "b"]),
            ("Ann Lee\tBo Ray\nBo Ray\tCy\n", vec!["Ann Lee", "Bo Ray"]),
            ("a\tb c\nb\tc\n", vec!["a", "b c"]),
            ("a,b,\"x; y\"\n", vec!["a", "b", "x; y"]),
            ("1 2\t0.5\n2 3\t1\n", vec!["1", "2", "0.5"]),
            ("1 0,5\n2 0,25\n", vec!["1", "0,5"]),
            ("a b 0,5\nb c 1,5\n", vec!["a", "b", "0,5"]),
            ("1;0,5\n2;0,25\n", vec!["1", "0,5"]),
            ("Ann Lee, \"Ray, \"\"B\"\"\"\nc,d\n", vec!["Ann Lee", "Ray, \"B\""]),
            ("a b {'w': 1, 'x': 2}\n", vec!["a", "b", "{'w':", "1,", "'x':", "2}"]),
            ("a,b,{'w': 'x; y'}\n", vec!["a", "b", "{'w': 'x; y'}"]),
            ("\"a b\"\t \"c\nd\"\n", vec!["a b", "c\nd"]),
        ] {
            let mut rows = Rows::new(text, Delimiter::detect(text).unwrap(), true);
            assert!(rows.advance().unwrap());
            assert_eq!(rows.fields, first, "{text}");
        }
        assert!(Delimiter::detect("Lee,A Ray,B\nRay,B Poe,C\n").unwrap_err().cause.contains("--delimiter"));
    }
}
