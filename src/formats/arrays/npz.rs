//! NumPy's `.npz`: a zip archive of `.npy` files, which may be the parts of one of SciPy's sparse matrices.

use super::layer::Layer;
use super::npy::Npy;
use super::number::Run;
use super::variables::Variables;
use crate::text::excerpt;
use std::io::{Cursor, Read};
use zip::ZipArchive;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    let Ok(archive) = ZipArchive::new(Cursor::new(bytes)) else { return false };
    !archive.is_empty() && archive.file_names().all(|name| name.is_ok_and(|name| name.ends_with(".npy")))
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the .npz file is damaged or cut short ({})", excerpt(&cause.to_string()))
}

pub(super) fn read(bytes: &[u8], variables: &mut Variables) -> Result<(), String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    variables.make_room(total)?;
    let mut arrays = Vec::new();
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let (name, size) = (part.name().map_err(damaged)?.trim_end_matches(".npy").to_owned(), part.size());
        let mut content = Vec::new();
        content.try_reserve_exact(size as usize + 1).map_err(damaged)?;
        // The stated size may be false.
        if part.take(size + 1).read_to_end(&mut content).map_err(damaged)? as u64 > size {
            return Err(damaged("an array is larger than it says"));
        }
        arrays.push((Npy::of(content).map_err(|cause| format!("in {}, {cause}", excerpt(&name)))?, name));
    }
    let part = |wanted: &str| arrays.iter().find(|(_, name)| name == wanted).map(|(array, _)| array);
    if let (Some(format), Some(_), Some(data)) = (part("format"), part("shape"), part("data")) {
        let format = format.word();
        if !["csr", "csc", "coo"].contains(&format.as_str()) {
            return Err(format!("SciPy's format {} is not read; save the matrix after tocsr()", excerpt(&format)));
        }
        let values = data.run().ok_or("the sparse matrix holds no plain numbers; save it after astype(float)")?;
        variables.make_room_for_entries(values.len())?;
        let layer =
            sparse(&format, values, |name| part(name)?.run()).ok_or_else(|| damaged("its parts do not agree"))?;
        return variables.add("", layer).map(drop);
    }
    arrays.into_iter().try_for_each(|(array, name)| array.add_to(&name, variables))
}

fn sparse<'a>(format: &str, values: Run, part: impl Fn(&str) -> Option<Run<'a>>) -> Option<Layer> {
    let shape = part("shape").filter(|shape| shape.len() == 2)?;
    let size = [shape.index(0)?, shape.index(1)?];
    if format != "coo" {
        return Layer::compressed(size, usize::from(format == "csc"), part("indptr")?, part("indices")?, |at| {
            values.get(at)
        });
    }
    // Later versions of SciPy keep the rows and the columns in one array.
    let (rows, columns, offset) = match part("coords") {
        Some(both) => (both, both, values.len()),
        None => (part("row")?, part("col")?, 0),
    };
    Layer::sparse(size, values.len(), |at| Some(([rows.index(at)?, columns.index(offset + at)?], values.get(at)?)))
}
