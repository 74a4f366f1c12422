//! Tells a file's format, and reads it.

use super::arrays::{self, ArrayFile, Dense};
use super::builder::Builder;
use super::contents::Contents;
use super::format::Format;
use super::groups::Groups;
use super::memory::must_fit;
use super::options::ReadOptions;
use super::part::file_and_part;
use super::question::Unread;
use super::remarks::Remarks;
use super::{dimacs, foreign, gml, group_file, json, matrix_market, metis, node_table, pajek, tables, workbook, xml};
use crate::advice::Advice;
use crate::error::{Result, invalid};
use crate::platform::memory::free_memory;
use crate::text::source::{self, MATLAB, NUMPY, ZIP};
use crate::text::{Delimiter, Malformed, decode, excerpt, malformed};
use std::path::{Path, PathBuf};

/// The most bytes of a file, after unpacking.
pub(super) const MAX_BYTES: usize = 4 << 30;

/// A file as it was opened.
pub(crate) enum Opened {
    One(Box<Contents>),
    Stack(Stack),
}

/// Several matrices in one file, each of which is read when it is asked for.
pub(crate) struct Stack {
    name: String,
    file: ArrayFile,
    /// The value of `--network` for each.
    pub layers: Vec<String>,
}

impl Stack {
    /// The stack that the options name, or else the file's only one.
    pub fn in_file(path: &Path, options: &ReadOptions) -> Result<Self> {
        let (path, options) = &located(path, options);
        let (name, bytes) = load(path, options)?;
        let refusal = format!(
            "{name} is a file without one stack of matrices; give a stack, or a folder with one copy in each file"
        );
        if !arrays::is_one(&bytes) {
            return invalid(refusal);
        }
        let file = ArrayFile::of(bytes, options).or_else(|cause| invalid(format!("{name}: {cause}")))?;
        match file.layers(options.network.as_deref()).or_else(|| file.layers_of_the_only_stack()) {
            Some(layers) => Ok(Self { name, file, layers }),
            None => invalid(refusal),
        }
    }

    /// Refuses a stack whose networks would not fit in memory all at once.
    pub fn must_fit(&self, options: &ReadOptions) -> Result {
        let what = format!("{}: a stack of {} networks", self.name, self.layers.len());
        must_fit(&what, self.file.memory_for(&self.layers), &with_memory(options)).or_else(invalid)
    }

    /// `layer` is a place in `layers`.
    pub fn read(&self, layer: usize, options: &ReadOptions) -> Result<Contents> {
        let options = &ReadOptions { network: Some(self.layers[layer].clone()), ..with_memory(options) };
        let name = format!("{}, layer {}", self.name, self.layers[layer]);
        completed(of_arrays(&self.file, options), &name, options)
    }
}

fn with_memory(options: &ReadOptions) -> ReadOptions {
    ReadOptions { memory: Some(options.memory.unwrap_or_else(free_memory)), ..options.clone() }
}

/// The file itself, and the options with any part that the path names.
fn located(path: &Path, options: &ReadOptions) -> (PathBuf, ReadOptions) {
    let (file, part) = file_and_part(path);
    (file, ReadOptions { network: part.or(options.network.clone()), ..with_memory(options) })
}

/// The numbers of one matrix as they stand, or `None` if this is no file of arrays.
pub(super) fn dense_array(path: &Path) -> Result<Option<Dense>> {
    // It could not be read a second time.
    if path == Path::new("-") {
        return Ok(None);
    }
    let (path, options) = &located(path, &ReadOptions::default());
    let (name, bytes) = load(path, options)?;
    if !arrays::is_one(&bytes) {
        return Ok(None);
    }
    let dense = ArrayFile::of(bytes, options).and_then(|file| file.dense(options.network.as_deref(), &name));
    dense.map(Some).or_else(|cause| invalid(format!("{name}: {cause}")))
}

/// The file's name in a message, and its bytes.
fn load(path: &Path, options: &ReadOptions) -> Result<(String, Vec<u8>)> {
    options.check()?;
    let name = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
    let size = path.metadata().map_or(0, |found| found.len());
    let fits = if size > MAX_BYTES as u64 { Ok(()) } else { must_fit("the file alone", size, options) };
    match fits.and_then(|()| source::bytes(path, MAX_BYTES, &[ZIP, NUMPY, MATLAB])) {
        Ok(bytes) => Ok((name, bytes)),
        Err(cause) => invalid(format!("{name}: {cause}")),
    }
}

/// Reads a file, or standard input for `-`, and makes a simple graph of it.
pub(crate) fn read(path: &Path, options: &ReadOptions) -> Result<Contents> {
    let (path, options) = &located(path, options);
    let (name, bytes) = load(path, options)?;
    completed(of_bytes(bytes, Format::of_name(path), options), &name, options)
}

/// The same for a file that may be a stack.
pub(crate) fn open(path: &Path, options: &ReadOptions) -> Result<Opened> {
    let (path, options) = &located(path, options);
    let (name, bytes) = load(path, options)?;
    let read = if arrays::is_one(&bytes) && options.sheet.is_none() {
        let file = ArrayFile::of(bytes, options).or_else(|cause| invalid(format!("{name}: {cause}")))?;
        match file.layers(options.network.as_deref()) {
            Some(layers) => return Ok(Opened::Stack(Stack { name, file, layers })),
            None => of_arrays(&file, options),
        }
    } else {
        of_bytes(bytes, Format::of_name(path), options)
    };
    Ok(Opened::One(completed(read, &name, options)?.into()))
}

/// Adds what other files say of the nodes, and selects the links. `name` is that of the network's own file.
fn completed(read: Result<Contents, String>, name: &str, options: &ReadOptions) -> Result<Contents> {
    let mut contents = read.or_else(|cause| invalid(format!("{name}{cause}")))?;
    if let Some(table) = &options.node_table {
        add_node_table(table, &mut contents)?;
    }
    let mut contents = contents.selected(options);
    if let Some(wanted) = &options.groups {
        let groups = groups_called(wanted, name, &mut contents)?;
        contents.remarks.doubts.extend(groups.doubt_of_marks(options).or_else(invalid)?);
        contents.groups = Some(groups);
    }
    Ok(contents)
}

/// Gives the nodes the attributes in a table, and adds those that only it has.
pub(crate) fn add_node_table(path: &Path, network: &mut Contents) -> Result {
    table_in(path)
        .and_then(|(text, delimiter)| node_table::add(&text, delimiter, network))
        .or_else(|cause| invalid(format!("{}: {cause}", path.display())))
}

/// The groups in a node attribute, or else in a file. `name` is that of the network's own file.
fn groups_called(wanted: &str, name: &str, network: &mut Contents) -> Result<Groups> {
    let names = &network.names;
    match names.attribute(wanted) {
        Some(by_node) => {
            Groups::new(wanted, by_node, || names.list()).or_else(|cause| invalid(format!("{name}: {cause}")))
        }
        None if Path::new(wanted).exists() => read_groups(Path::new(wanted), names.spellings(), &mut network.remarks),
        None => invalid(format!(
            "--groups {} is neither a file nor an attribute of the nodes of {name}, which have: {}",
            excerpt(wanted),
            names.attributes_in_words()
        )),
    }
}

/// The nodes' groups from a file, which may call the nodes by any one of these lists of names.
pub(crate) fn read_groups(path: &Path, spellings: Vec<Vec<String>>, remarks: &mut Remarks) -> Result<Groups> {
    table_in(path)
        .and_then(|(text, delimiter)| group_file::read(&text, delimiter, spellings, remarks))
        .or_else(|cause| invalid(format!("{}: {cause}", path.display())))
}

/// The text of a table about the nodes, or of a workbook's first sheet.
fn table_in(path: &Path) -> Result<(String, Delimiter), String> {
    let bytes = source::bytes(path, MAX_BYTES, &[ZIP])?;
    let is_workbook = bytes.starts_with(ZIP);
    let bytes = if is_workbook { workbook::sheet_as_csv(&bytes, None, &mut Remarks::default())?.into() } else { bytes };
    let text = decode(bytes).map_err(|error| error.to_string())?;
    let delimiter =
        if is_workbook { Delimiter::Comma } else { Delimiter::detect(&text).map_err(|error| error.to_string())? };
    Ok((text, delimiter))
}

/// Hands a file's nodes and links to a builder, and returns the format that it found.
type Collector<'a> = &'a dyn Fn(&mut Builder) -> Result<Format, Unread>;

/// If the file leaves a question open, the refusal shows what each answer gives.
fn collected(options: &ReadOptions, collect: Collector) -> Result<(Builder, Format), Malformed> {
    let attempt = |options: &ReadOptions| {
        let mut builder = Builder::new(options);
        collect(&mut builder).map(|format| (builder, format))
    };
    let trial = |options: &ReadOptions| {
        let (builder, format) = attempt(options)?;
        Ok(builder.finish(format)?.selected(options))
    };
    attempt(options).map_err(|unread| unread.with_trials(options, &trial))
}

/// The error goes on from the file's name.
pub(super) fn of_bytes(bytes: Vec<u8>, named: Option<Format>, options: &ReadOptions) -> Result<Contents, String> {
    let whole = |cause: String| format!(": {cause}");
    if bytes.starts_with(ZIP) && !arrays::is_one(&bytes) {
        let mut remarks = Remarks::default();
        let csv = workbook::sheet_as_csv(&bytes, options.sheet.as_deref(), &mut remarks).map_err(whole)?;
        let in_a_row = |error: Malformed| format!(", row {}: {}", error.line, error.cause);
        let text = decode(csv.into()).map_err(in_a_row)?;
        let collect = |builder: &mut Builder| {
            builder.remarks = remarks.clone();
            tables::read(&text, builder.options.format, builder)
        };
        let options = ReadOptions { delimiter: Some(Delimiter::Comma), ..options.clone() };
        // An odd cell is the likely cause of a fault.
        let odd_cells: String = remarks.doubts.iter().map(|doubt| format!("\nNote that {doubt}")).collect();
        let (builder, format) = collected(&options, &collect).map_err(|fault| in_a_row(fault) + &odd_cells)?;
        builder.finish(format).map_err(whole)
    } else if options.sheet.is_some() {
        Err(whole("this is no .xlsx or .ods workbook; leave out --sheet".into()))
    } else if arrays::is_one(&bytes) {
        of_arrays(&ArrayFile::of(bytes, options).map_err(whole)?, options)
    } else {
        parse(bytes, named, options).map_err(|error| format!(", {error}"))
    }
}

fn of_arrays(file: &ArrayFile, options: &ReadOptions) -> Result<Contents, String> {
    let (builder, format) =
        collected(options, &|builder| file.collect(builder)).map_err(|fault| format!(": {}", fault.cause))?;
    builder.finish(format).map_err(|cause| format!(": {cause}"))
}

/// `named` is the format that the file's name suggests.
pub(super) fn parse(bytes: Vec<u8>, named: Option<Format>, options: &ReadOptions) -> Result<Contents, Malformed> {
    let text = decode(bytes)?;
    let (builder, format) = collected(options, &|builder| collect_text(&text, named, builder))?;
    drop(text);
    builder.finish(format).or_else(|cause| malformed(1, cause))
}

fn collect_text(text: &str, named: Option<Format>, builder: &mut Builder) -> Result<Format, Unread> {
    let format = match (builder.options.format, by_syntax(text)) {
        (None, Some(found)) => Some(found),
        (None, None) => by_content(text, named, &builder.options)?,
        // These say what the matrix means, and not how it is written.
        (Some(Format::Matrix | Format::Incidence), Some(Format::Mtx)) => Some(Format::Mtx),
        (Some(given), Some(found)) if !given.has_own_syntax() && builder.options.skip_lines == 0 => {
            let doubt = format!(
                "the file starts as {found} does, and not as {given}; leave out {}",
                Advice::option("input-format")
            );
            if !given.has_columns() {
                return Err(doubt.into());
            }
            builder.remarks.doubt(doubt + ", unless that is chance");
            Some(given)
        }
        (given, _) => given,
    };
    if builder.options.network.is_some() && format != Some(Format::Pajek) {
        builder.remarks.note(format!("the file holds one network, so {} has no effect", Advice::option("network")));
    }
    Ok(match format {
        Some(format @ (Format::GraphMl | Format::Gexf)) => xml::read(text, format, builder)?,
        Some(Format::Gml) => gml::read(text, builder).map(|()| Format::Gml)?,
        Some(Format::Pajek) => pajek::read(text, builder).map(|()| Format::Pajek)?,
        Some(Format::Mtx) => matrix_market::read(text, builder).map(|()| Format::Mtx)?,
        Some(Format::Json) => json::read(text, builder).map(|()| Format::Json)?,
        Some(Format::Metis) => metis::read(text, builder).map(|()| Format::Metis)?,
        Some(Format::Dimacs) => dimacs::read(text, builder).map(|()| Format::Dimacs)?,
        table => tables::read(text, table, builder)?,
    })
}

type Recogniser = fn(&str) -> bool;

/// The format that the text's first words declare.
fn by_syntax(text: &str) -> Option<Format> {
    let recognisers: [(Recogniser, Format); 4] = [
        (matrix_market::recognises, Format::Mtx),
        (xml::recognises, Format::GraphMl),
        (pajek::recognises, Format::Pajek),
        (gml::recognises, Format::Gml),
    ];
    recognisers.into_iter().find(|(recognises, _)| recognises(text)).map(|(_, format)| format)
}

/// `None` for a table, whose rows must tell what it holds.
fn by_content(text: &str, named: Option<Format>, options: &ReadOptions) -> Result<Option<Format>, Malformed> {
    // These flags say that it is a table.
    if options.columns.is_none() && options.skip_lines == 0 {
        foreign::refuse(text, options)?;
        let recognisers: [(Recogniser, Format); 3] = [
            (json::recognises, Format::Json),
            (dimacs::recognises, Format::Dimacs),
            (metis::recognises, Format::Metis),
        ];
        if let Some((_, format)) = recognisers.into_iter().find(|(recognises, _)| recognises(text)) {
            return Ok(Some(format));
        }
    }
    match named {
        // A matrix that has lost its banner would pass for an edge list, with its size as a link.
        Some(named) if named.has_own_syntax() => malformed(
            1,
            format!(
                "the name says {named}, but the file does not start as one; for an edge list, add --input-format edgelist"
            ),
        ),
        Some(Format::Sif | Format::AdjacencyList) if options.columns.is_none() => Ok(named),
        // The extension is used for edge lists too. A damaged METIS file still has a line for each node.
        Some(Format::Metis) if options.columns.is_none() && metis::has_the_shape(text) => Ok(named),
        _ => Ok(None),
    }
}
