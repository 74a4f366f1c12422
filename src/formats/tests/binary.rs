//! Workbooks and files of arrays: whole, damaged, and made to unpack without end.

use super::*;
use crate::formats::read::of_bytes;
use std::io::{Cursor, Read};

type Parts = Vec<(String, Vec<u8>)>;

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/data/inputs/tables/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn unzipped(bytes: &[u8]) -> Parts {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let names: Vec<String> = archive.file_names().map(|name| name.unwrap().into()).collect();
    let mut part = |name: String| {
        let mut content = Vec::new();
        archive.by_name(&name).unwrap().read_to_end(&mut content).unwrap();
        (name, content)
    };
    names.into_iter().map(&mut part).collect()
}

fn zipped(parts: &Parts, method: zip::CompressionMethod) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default().compression_method(method)).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// An OpenDocument workbook with these rows in its second sheet.
fn ods(rows: &str) -> Parts {
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet><table:table table:name=\"Notes\"></table:table>\
         <table:table table:name=\"Web\">{rows}</table:table></office:spreadsheet></office:body></office:document-content>"
    );
    vec![
        ("mimetype".into(), b"application/vnd.oasis.opendocument.spreadsheet".into()),
        ("META-INF/manifest.xml".into(), b"<manifest:manifest></manifest:manifest>".into()),
        ("content.xml".into(), content.into()),
    ]
}

/// Two plants and three visitors, which begin in the cell C3.
fn ods_of_counts() -> Parts {
    let text = |text: &str| {
        format!("<table:table-cell office:value-type=\"string\"><text:p>{text}</text:p></table:table-cell>")
    };
    let empty = |count: u32| format!("<table:table-cell table:number-columns-repeated=\"{count}\"/>");
    let twos = |count: u32| {
        format!(
            "<table:table-cell table:number-columns-repeated=\"{count}\" office:value-type=\"float\" office:value=\"2\"/>"
        )
    };
    let row = |repeats: u32, cells: &[String]| {
        format!("<table:table-row table:number-rows-repeated=\"{repeats}\">{}</table:table-row>", cells.concat())
    };
    ods(&[
        row(2, &[empty(1024)]),
        row(1, &[empty(3), text("bee"), text("fly, &quot;big&quot;"), text("ant"), empty(1018)]),
        row(1, &[empty(2), text("sage"), twos(3)]),
        row(1, &[empty(2), text("mint"), empty(1), twos(2)]),
        row(1_048_571, &[empty(1024)]),
    ]
    .concat())
}

fn weighted(sheet: Option<&str>) -> ReadOptions {
    ReadOptions { weighted: true, sheet: sheet.map(Into::into), ..ReadOptions::default() }
}

fn npy(description: &str, is_by_columns: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{description}', 'fortran_order': {is_by_columns}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

/// A MATLAB file with a cell in a cell, and so on.
fn nested_cells(depth: usize) -> Vec<u8> {
    let words = |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    let mut array = words(&[14, 0]);
    for _ in 0..depth {
        let parts = [words(&[6, 8, 1, 0, 5, 8, 1, 1, 1, 0]), array].concat();
        array = [words(&[14, parts.len() as u32]), parts].concat();
    }
    [format!("{:124}\0\x01IM", "MATLAB 5.0 MAT-file").into_bytes(), array].concat()
}

#[test]
fn a_sheet_is_read_wherever_its_table_begins() {
    let bytes = zipped(&ods_of_counts(), zip::CompressionMethod::Deflated);
    for sheet in ["web", "2"] {
        let read = of_bytes(bytes.clone(), None, &weighted(Some(sheet))).unwrap();
        assert_eq!(read.names.list(), ["sage", "mint", "bee", "fly, \"big\"", "ant"]);
        assert_eq!(read.graph.link_weights().unwrap(), [2.0; 5]);
    }
    assert!(of_bytes(bytes, None, &weighted(Some("3"))).unwrap_err().contains("`Notes`, `Web`"));
}

#[test]
fn arrays_are_read_in_any_order_of_bytes_and_cells() {
    let directed = ReadOptions { directed: true, ..weighted(None) };
    let big_endian: Vec<u8> = [0i16, 0, 0, -3, 0, 0, 0, 300, 0].into_iter().flat_map(i16::to_be_bytes).collect();
    let graph = of_bytes(npy(">i2", "True", "(3, 3)", &big_endian), None, &directed).unwrap().graph;
    assert_eq!((graph.links(), graph.link_weights().unwrap()), (&[[0, 1], [1, 2]][..], &[-3.0, 300.0][..]));
    let ids: Vec<u8> = [u64::MAX, u64::MAX - 1, u64::MAX, 7].into_iter().flat_map(u64::to_le_bytes).collect();
    let read = of_bytes(npy("<u8", "False", "(2, 2)", &ids), None, &ReadOptions::default()).unwrap();
    assert_eq!(read.names.list(), [u64::MAX, u64::MAX - 1, 7].map(|id| id.to_string()));
}

#[test]
fn what_would_unpack_past_the_limits_is_refused() {
    let packed = |parts: &Parts| zipped(parts, zip::CompressionMethod::Deflated);
    let mut padded = unzipped(&sample("counts.xlsx"));
    padded.push(("xl/sharedStrings2.xml".into(), vec![b' '; 100 << 20]));
    let repeated = |rows: u32, columns: u32, content: &str| {
        ods(&format!(
            "<table:table-row table:number-rows-repeated=\"{rows}\"><table:table-cell table:number-columns-repeated=\"{columns}\" \
             office:value-type=\"string\"><text:p>{content}</text:p></table:table-cell></table:table-row>"
        ))
    };
    for (bytes, cause) in [
        (packed(&padded), "limit"),
        (packed(&repeated(1_000_000, 16_000, "x")), "limit"),
        (packed(&repeated(1000, 1000, "<text:s text:c=\"30000\"/>")), "limit"),
        (npy("<f8", "False", "(100000, 100000)", &[]), "limit"),
        (npy("<f8", "False", "(18446744073709551615, 0)", &[]), "limit"),
        (npy("<f8", "False", "(20000, 20000)", &[0; 8]), "truncated"),
        (npy("|O", "False", "(2, 2)", &[]), "not plain numbers"),
        (npy("|u1", "False", "(2, 2, 2, 2)", &[0; 16]), "two dimensions"),
        (npy("|u1", "False", &format!("{}2{}", "(".repeat(4000), ")".repeat(4000)), &[]), "not plain numbers"),
        (nested_cells(200), "limit"),
    ] {
        let error = of_bytes(bytes, None, &ReadOptions::default()).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn damaged_workbooks_and_arrays_give_a_graph_or_a_refusal() {
    damage(1, 3000);
}

#[test]
#[ignore = "takes about half a minute"]
fn many_more_damaged_workbooks_and_arrays_do_too() {
    crate::jobs::threads::map(2, 2, |seed| damage(2 + seed as u64, 60_000));
}

/// Damages the bytes of a file or, so that its checksums hold, the parts of a workbook.
fn damage(seed: u64, count: usize) {
    const PIECES: [&str; 14] =
        ["0", "9", "-1", "4294967296", "99999", "\"", "<", "/>", "XFD1048576", "A0", "é", "s", "e", "1e999"];
    let mut rng = Rng::seed_from_u64(seed);
    let mut xlsx = unzipped(&sample("counts.xlsx"));
    xlsx.retain(|(name, _)| !name.contains("theme"));
    let (workbooks, array) = ([xlsx, ods_of_counts()], sample("matrix.npy"));
    let spoil = |bytes: &mut Vec<u8>, rng: &mut Rng| {
        for _ in 0..rng.random_range(1..4) {
            let at = rng.random_range(0..=bytes.len());
            let end = (at + rng.random_range(0..3)).min(bytes.len());
            match rng.random_range(0..10) {
                0 => bytes.truncate(at),
                1 | 2 => drop(bytes.splice(at..end, [rng.random()])),
                _ => drop(bytes.splice(at..end, PIECES[rng.random_range(0..PIECES.len())].bytes())),
            }
        }
    };
    let mut read = 0;
    for _ in 0..count {
        let which = rng.random_range(0..2);
        let mut parts = workbooks[which].clone();
        let is_inside = rng.random_bool(0.6);
        if is_inside {
            let part = rng.random_range(0..parts.len());
            spoil(&mut parts[part].1, &mut rng);
        }
        let is_array = !is_inside && rng.random();
        let mut bytes = if is_array { array.clone() } else { zipped(&parts, zip::CompressionMethod::Stored) };
        if !is_inside {
            spoil(&mut bytes, &mut rng);
        }
        if let Ok(contents) = of_bytes(bytes, None, &weighted((which == 1 && !is_array).then_some("2"))) {
            assert_eq!(contents.graph.link_weights().unwrap().len(), contents.graph.links().len());
            read += 1;
        }
    }
    assert!(read > count / 20 && read < count, "{read} of {count} were read");
}

#[test]
fn damaged_files_of_arrays_give_a_graph_or_a_refusal() {
    const COUNT: usize = 6000;
    let mut rng = Rng::seed_from_u64(4);
    let samples = [
        ("../arrays/nested.mat", Some("data.inner.mask")),
        ("../arrays/nested.mat", Some("subjects:2")),
        ("../arrays/nested-packed.mat", Some("cells:3")),
        ("../arrays/with-coordinates.mat", None),
        ("../saved/sparse.mat", None),
        ("../saved/cohort.npy", Some("2")),
        ("../saved/scipy.npz", None),
        ("../arrays/coo.npz", None),
        ("../arrays/several.npz", Some("stack:1")),
    ];
    let spoil = |bytes: &mut Vec<u8>, rng: &mut Rng| {
        for _ in 0..rng.random_range(1..4) {
            let at = rng.random_range(0..bytes.len());
            match rng.random_range(0..12) {
                0 => bytes.truncate(at + 1),
                1..6 => bytes[at] = rng.random(),
                _ => bytes[at] = [0, 1, 2, 5, 14, 15, 127, 255, b'9', b'('][rng.random_range(0..10)],
            }
        }
    };
    let mut read = 0;
    for (name, network) in samples.into_iter().cycle().take(COUNT) {
        let mut bytes = sample(name);
        if name.ends_with(".npz") && rng.random_bool(0.8) {
            let mut parts = unzipped(&bytes);
            let part = rng.random_range(0..parts.len());
            spoil(&mut parts[part].1, &mut rng);
            bytes = zipped(&parts, zip::CompressionMethod::Stored);
        } else {
            spoil(&mut bytes, &mut rng);
        }
        let options = ReadOptions { network: network.map(Into::into), memory: Some(1 << 24), ..weighted(None) };
        if let Ok(Contents { graph, .. }) = of_bytes(bytes, None, &options) {
            assert!(graph.links().iter().all(|&[a, b]| a != b && (a.max(b) as usize) < graph.nodes()));
            read += 1;
        }
    }
    assert!(read > COUNT / 20 && read < COUNT, "{read} of {COUNT} were read");
}
