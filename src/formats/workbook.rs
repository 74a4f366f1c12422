//! One sheet of an Excel or OpenDocument workbook, as CSV with a line for each row.
//!
//! A small archive can unpack to any size, and one cell can stand for millions. So each is measured before calamine reads it.

use super::remarks::Remarks;
use super::sheet_cells::{NO_VALUE, OddCells};
use crate::text::excerpt;
use calamine::{Data, Ods, Reader, Sheet, SheetType, SheetVisible, Xlsx};
use quick_xml::events::{BytesStart, Event};
use std::io::{self, BufReader, Cursor, Read};
use zip::ZipArchive;

/// A workbook may unpack to this, plus [`MAX_RATIO`] times its own size, and to no more than [`MAX_UNPACKED`].
const FREE_BYTES: u64 = 64 << 20;
const MAX_RATIO: u64 = 100;
const MAX_UNPACKED: u64 = 2 << 30;
/// An OpenDocument workbook is held in memory whole, with the empty cells between its first and its last.
const MAX_ODS_CELLS: u64 = 10_000_000;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the workbook is damaged or cut short ({})", excerpt(&cause.to_string()))
}

fn too_large(limit: u64) -> String {
    format!(
        "the workbook unpacks past its limit of {} MiB; if it really is that large, save the sheet as CSV",
        limit >> 20
    )
}

/// `sheet` is a name, or a number from 1.
pub(super) fn sheet_as_csv(bytes: &[u8], sheet: Option<&str>, remarks: &mut Remarks) -> Result<String, String> {
    const OTHER: &str =
        "this is a zip archive, and no .xlsx or .ods workbook; unpack it first (only gzip is read directly)";
    let mut archive =
        Archive::new(Cursor::new(bytes)).map_err(|_| "this zip archive or workbook is damaged or cut short")?;
    let is_ods = archive.index_for_name("content.xml").is_some();
    if !is_ods && archive.index_for_name("[Content_Types].xml").is_none() {
        return Err(OTHER.into());
    }
    let limit = (FREE_BYTES + MAX_RATIO * bytes.len() as u64).min(MAX_UNPACKED);
    refuse_large_parts(&mut archive, limit)?;
    let mut csv = Csv { text: String::new(), place: (0, 0), limit, odd: OddCells::default() };
    if is_ods {
        refuse_large_tables(&mut archive, limit)?;
        let mut workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
        let name = chosen(workbook.sheets_metadata(), sheet, remarks)?;
        let cells = workbook.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = cells.start().unwrap_or_default();
        for (row, column, value) in cells.used_cells() {
            csv.push((top + row as u32, left + column as u32), value)?;
        }
    } else {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let name = chosen(workbook.sheets_metadata(), sheet, remarks)?;
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let value = Data::from(cell.value);
            let lacks_its_value = cell.formula.is_some() && value == Data::Empty;
            csv.push(cell.pos, &if lacks_its_value { Data::String(NO_VALUE.into()) } else { value })?;
        }
    }
    csv.odd.tell(remarks);
    // A table may begin in any column.
    let filled = || csv.text.lines().filter(|line| !line.is_empty());
    let indent = filled().map(|line| line.len() - line.trim_start_matches(',').len()).min().unwrap_or(0);
    Ok(csv.text.lines().flat_map(|line| [line.get(indent..).unwrap_or(""), "\n"]).collect())
}

fn chosen(sheets: &[Sheet], wanted: Option<&str>, remarks: &mut Remarks) -> Result<String, String> {
    let names: Vec<String> = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    let listed = || names.iter().take(20).map(|name| excerpt(name)).collect::<Vec<_>>().join(", ");
    let Some(wanted) = wanted else {
        let shows_cells = |sheet: &&Sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet;
        let first = sheets.iter().find(shows_cells).or(sheets.first()).ok_or("the workbook has no sheet")?;
        if names.len() > 1 {
            let name = excerpt(&first.name);
            remarks
                .note(format!("took {name}, the first visible one of the sheets {} (--sheet picks another)", listed()));
        }
        return Ok(first.name.clone());
    };
    let by_name = names.iter().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
    let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    by_name
        .or_else(by_number)
        .cloned()
        .ok_or_else(|| format!("there is no sheet {}; --sheet takes one of {}", excerpt(wanted), listed()))
}

/// The sizes that an archive states may be false, so each part is also unpacked, to no more than its size.
fn refuse_large_parts(archive: &mut Archive, limit: u64) -> Result<(), String> {
    let mut total = 0u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    if total > limit {
        return Err(too_large(limit));
    }
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = part.size();
        if io::copy(&mut part.take(size + 1), &mut io::sink()).map_err(damaged)? > size {
            return Err(damaged("a part is larger than it says"));
        }
    }
    Ok(())
}

/// The extent of an OpenDocument workbook, with its repeated rows and cells written out.
#[derive(Default)]
struct Extent {
    /// Those of the tables before this one.
    earlier_cells: u64,
    text_bytes: u64,
    /// The rows and columns of this table so far, up to the end of the present row and cell.
    rows: u64,
    columns: u64,
    /// How often the present row and cell are repeated.
    row_repeats: u64,
    cell_repeats: u64,
    /// The last row and column with a content.
    filled_rows: u64,
    filled_columns: u64,
}

impl Extent {
    fn cells(&self) -> u64 {
        self.earlier_cells.saturating_add(self.filled_rows.saturating_mul(self.filled_columns))
    }

    fn fill(&mut self, bytes: u64) {
        self.filled_rows = self.rows;
        self.filled_columns = self.filled_columns.max(self.columns);
        let copies = self.row_repeats.saturating_mul(self.cell_repeats);
        self.text_bytes = self.text_bytes.saturating_add(bytes.saturating_mul(copies));
    }

    fn open(&mut self, tag: &BytesStart) {
        let count = |key: &str| {
            let given = tag.try_get_attribute(key).ok().flatten();
            given.map_or(1, |count| count.value.trim().parse().unwrap_or(u64::MAX))
        };
        match tag.name().as_ref() {
            "table:table" => {
                *self = Self { earlier_cells: self.cells(), text_bytes: self.text_bytes, ..Self::default() }
            }
            "table:table-row" => {
                self.row_repeats = count("table:number-rows-repeated").max(1);
                self.rows = self.rows.saturating_add(self.row_repeats);
                self.columns = 0;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                self.cell_repeats = count("table:number-columns-repeated");
                self.columns = self.columns.saturating_add(self.cell_repeats);
                let mut attributes = tag.attributes();
                for attribute in attributes.with_checks(false).flatten() {
                    if attribute.key.as_ref().starts_with("office:") || attribute.key.as_ref() == "table:formula" {
                        self.fill(attribute.value.len() as u64);
                    }
                }
            }
            // A run of spaces.
            "text:s" => self.fill(count("text:c")),
            _ => {}
        }
    }
}

fn refuse_large_tables(archive: &mut Archive, limit: u64) -> Result<(), String> {
    let mut events = quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml").map_err(damaged)?));
    let mut buffer = Vec::new();
    let mut extent = Extent::default();
    loop {
        match events.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Start(tag) | Event::Empty(tag) => extent.open(&tag),
            Event::Text(text) if !text.trim().is_empty() => extent.fill(text.len() as u64),
            Event::CData(text) => extent.fill(text.len() as u64),
            Event::GeneralRef(_) => extent.fill(1),
            _ => {}
        }
        buffer.clear();
        if extent.cells() > MAX_ODS_CELLS {
            return Err(format!(
                "the workbook spans more than the limit of {MAX_ODS_CELLS} cells; save the sheet as CSV"
            ));
        } else if extent.text_bytes > limit {
            return Err(too_large(limit));
        }
    }
}

struct Csv {
    text: String,
    /// The row and column that the text has reached.
    place: (u32, u32),
    limit: u64,
    odd: OddCells,
}

impl Csv {
    fn push(&mut self, (row, column): (u32, u32), value: &Data) -> Result<(), String> {
        if *value == Data::Empty {
            return Ok(());
        } else if (row, column) < self.place {
            return Err(damaged("its cells are out of order"));
        }
        let new_lines = row - self.place.0;
        let commas = if new_lines > 0 { column } else { column - self.place.1 };
        if self.text.len() as u64 + u64::from(new_lines) + u64::from(commas) > self.limit {
            return Err(too_large(self.limit));
        }
        self.text.extend(std::iter::repeat_n('\n', new_lines as usize));
        self.text.extend(std::iter::repeat_n(',', commas as usize));
        self.place = (row, column);
        self.odd.watch(self.place, value);
        self.text += &match value {
            Data::String(text) => format!("\"{}\"", text.replace('"', "\"\"").replace(['\r', '\n'], " ")),
            Data::Bool(true) => "TRUE".into(),
            Data::Bool(false) => "FALSE".into(),
            other => other.to_string(),
        };
        Ok(())
    }
}
