//! Small files with known readings.

use super::{Listed, Malformed, Purpose};

fn parse(text: &str) -> Result<Vec<(u32, f64)>, Malformed> {
    super::parse(text, Purpose::Weights).map(|(listed, _)| listed.into_weights())
}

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
        ("node,degree\nann,NA\nbob,1\ncy,1\n", 2),
        ("degree\nNA\n1\n1\n", 2),
        ("degree,weight\n1,\n2,\n", 2),
        ("node,degree\nann,1\nbob,1\nTotal,2\n", 4),
    ] {
        assert_eq!(parse(text).map_err(|error| error.line), Err(line), "{text}");
    }
}

#[test]
fn lists_of_nodes_are_counted_and_keep_their_names() {
    for text in [
        "1\n2\n1\n",
        "degree\n1\n2\n1\n",
        "[1, 2, 1]",
        "a 1\nb 2\nc 1\n",
        "node,degree\n7,1\n8,2\n9,1\n",
        ",degree\n0,1\n1,2\n2,1\n",
        "Id,Label,Degree\n0,a,1\n1,b,2\n2,c,1",
    ] {
        assert_eq!(parse(text), Ok(vec![(1, 2.0), (2, 1.0)]), "{text}");
    }
    let (named, _) = super::parse("a 1\nb 1\n", Purpose::Degrees).unwrap();
    assert_eq!(named, Listed::Nodes(vec![1, 1], Some(vec!["a".into(), "b".into()])));
    assert_eq!(parse(&(1..=30).map(|n| format!("{n} 1\n")).collect::<String>()).unwrap().len(), 30);
}

/// For the test that mutates files: any bytes give some rows, or an error.
pub(crate) fn survives(bytes: &[u8]) {
    for purpose in [Purpose::Weights, Purpose::Degrees] {
        if let Ok((listed, _)) = crate::text::decode(bytes.to_vec()).and_then(|text| super::parse(&text, purpose)) {
            assert!(!listed.into_weights().is_empty());
        }
    }
}
