//! An HTML page, with the files that it shows. All text is escaped here, and nowhere else.

use super::draw;
use super::figure::Figure;
use super::folder::{Draft, LIST};
use super::layout::{Size, is_drawable};
use crate::error::{Error, Result};
use crate::table::{Style, Table, write_rows};
use crate::text::{capitalised, printable};

pub(super) struct Page {
    title: String,
    sections: Vec<String>,
    body: String,
    files: Vec<Draft>,
    /// Whether figures carry their titles in the picture.
    pub titles: bool,
    /// Whether it holds its figures itself, as one of many pages does, and writes no files for them.
    pub is_compact: bool,
}

fn escaped(text: &str) -> String {
    quick_xml::escape::escape(printable(text)).into_owned()
}

/// Escaped text, with what stands between backticks set as code.
fn prose(text: &str) -> String {
    let piece = |(at, piece): (usize, &str)| {
        if at % 2 == 1 { format!("<code>{}</code>", escaped(piece)) } else { escaped(piece) }
    };
    text.split('`').enumerate().map(piece).collect()
}

/// An SVG without what a page can do without.
fn within_a_page(svg: &str) -> String {
    svg.replace(" xmlns=\"http://www.w3.org/2000/svg\"", "").replace(" opacity=\"1\"", "")
}

impl Page {
    pub fn new(title: &str) -> Self {
        Self {
            title: escaped(title),
            sections: Vec::new(),
            body: String::new(),
            files: Vec::new(),
            titles: true,
            is_compact: false,
        }
    }

    pub fn section(&mut self, title: &str) {
        self.body += &format!("<h2 id=\"s{}\">{}</h2>\n", self.sections.len(), escaped(title));
        self.sections.push(escaped(title));
    }

    pub fn heading(&mut self, title: &str) {
        self.body += &format!("<h3>{}</h3>\n", escaped(title));
    }

    pub fn paragraph(&mut self, text: &str) {
        self.body += &format!("<p>{}</p>\n", prose(text));
    }

    pub fn code(&mut self, text: &str) {
        self.body += &format!("<pre>{}</pre>\n", escaped(text));
    }

    /// Text for the reader to take over.
    pub fn quotation(&mut self, text: &str) {
        self.body += &format!("<blockquote>{}</blockquote>\n", escaped(text));
    }

    /// Each as a sentence.
    pub fn notes(&mut self, notes: &[String]) {
        notes.iter().for_each(|note| self.paragraph(&format!("{}.", capitalised(note))));
    }

    /// The findings, each with its point in bold and then its grounds.
    pub fn findings(&mut self, findings: &[(String, String)]) {
        self.body += "<ul class=\"findings\">\n";
        self.body.extend(
            findings.iter().map(|(point, grounds)| format!("<li><b>{}</b> {}</li>\n", escaped(point), prose(grounds))),
        );
        self.body += "</ul>\n";
    }

    /// Hides what `fill` adds, if anything, behind a line that opens it.
    pub fn folded(&mut self, label: &str, fill: impl FnOnce(&mut Self) -> Result) -> Result {
        let start = self.body.len();
        fill(self)?;
        if self.body.len() > start {
            self.body.insert_str(start, &format!("<details><summary>{}</summary>\n", escaped(label)));
            self.body += "</details>\n";
        }
        Ok(())
    }

    pub fn link(&mut self, file: &str, text: &str) {
        self.body += &format!("<p><a href=\"{}\">{}</a></p>\n", escaped(file), escaped(text));
    }

    pub fn warnings(&mut self, warnings: impl IntoIterator<Item: AsRef<str>>) {
        self.body.extend(
            warnings
                .into_iter()
                .map(|warning| format!("<p class=\"warning\">warning: {}</p>\n", prose(warning.as_ref()))),
        );
    }

    /// Says that something could not be drawn.
    pub fn missing(&mut self, text: &str) {
        self.body += &format!("<p class=\"missing\">{}</p>\n", prose(text));
    }

    /// Lays out what `fill` adds side by side: as a `pair`, or as a `gallery` of smaller ones.
    pub fn side_by_side(&mut self, class: &'static str, fill: impl FnOnce(&mut Self) -> Result) -> Result {
        self.body += &format!("<div class=\"{class}\">\n");
        fill(self)?;
        self.body += "</div>\n";
        Ok(())
    }

    fn file(&mut self, name: String, write: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>) -> Result {
        let mut bytes = Vec::new();
        write(&mut bytes).map_err(|error| Error::writing(name.as_ref(), &error))?;
        self.files.push(Draft { name, bytes });
        Ok(())
    }

    /// Writes a table as CSV, and links to it.
    pub fn download(&mut self, name: &str, text: &str, table: &Table) -> Result {
        self.link(&format!("{name}.csv"), text);
        self.attach(name, table)
    }

    /// The same for a small table of numbers, which a compact page holds in the link itself.
    pub fn small_download(&mut self, name: &str, text: &str, table: &Table) -> Result {
        if !self.is_compact {
            return self.download(name, text, table);
        }
        let mut bytes = Vec::new();
        table.write(Style::Csv, &mut bytes)?;
        let content = escaped(&String::from_utf8_lossy(&bytes).replace('\n', "%0A"));
        self.body +=
            &format!("<p><a download=\"{name}.csv\" href=\"data:text/csv,{content}\">{}</a></p>\n", escaped(text));
        Ok(())
    }

    /// The same for tables with equal columns, one after the other.
    pub fn download_in_pieces(&mut self, name: &str, text: &str, pieces: impl Iterator<Item = Table>) -> Result {
        let mut pieces = pieces.peekable();
        let columns = pieces.peek().map_or(Vec::new(), |first| first.columns.clone());
        self.link(&format!("{name}.csv"), text);
        self.file(format!("{name}.csv"), |out| {
            write_rows(&columns, pieces.flat_map(|piece| piece.rows), Style::Csv, out)
        })
    }

    /// The same without a link.
    pub fn attach(&mut self, name: &str, table: &Table) -> Result {
        self.file(format!("{name}.csv"), |out| table.write_to(Style::Csv, out))
    }

    pub fn table(&mut self, table: &Table) {
        self.linked_table(table, &[]);
    }

    /// The first cell of each row leads to one of these pages, as far as they go.
    pub fn linked_table(&mut self, table: &Table, pages: &[String]) {
        let class = |column: usize| match table.rows.iter().any(|row| row[column].shown().chars().count() > 24) {
            true => " class=\"long\"",
            false if table.is_text(column) => " class=\"text\"",
            false => "",
        };
        let classes: Vec<&str> = (0..table.columns.len()).map(class).collect();
        self.body += "<div class=\"scroll\"><table>\n<tr>";
        self.body.extend(
            table
                .columns
                .iter()
                .zip(&classes)
                .map(|(name, class)| format!("<th{class}>{}</th>", escaped(&name.replace('_', " ")))),
        );
        for (at, row) in table.rows.iter().enumerate() {
            let mut page = pages.get(at);
            let is_a_finding = table.get(at, "stands out").is_some_and(|cell| cell.shown().starts_with("yes"));
            self.body += if is_a_finding { "</tr>\n<tr class=\"finding\">" } else { "</tr>\n<tr>" };
            for ((cell, class), name) in row.iter().zip(&classes).zip(&table.columns) {
                let text = cell.shown();
                let class = match text.split(',').next().unwrap_or_default() {
                    word @ ("agrees" | "close" | "differs" | "open") if name == "verdict" => {
                        format!(" class=\"verdict {word}\"")
                    }
                    "-" => " class=\"none\"".into(),
                    _ => (*class).into(),
                };
                let content = match page.take() {
                    Some(page) => format!("<a href=\"{}\">{}</a>", escaped(page), escaped(&text)),
                    None => escaped(&text),
                };
                // A narrow screen shows each row as a card, with these labels.
                self.body += &format!("<td{class} data-label=\"{}\">{content}</td>", escaped(&name.replace('_', " ")));
            }
        }
        self.body += "</tr>\n</table></div>\n";
    }

    pub fn folded_table(&mut self, label: &str, table: &Table) -> Result {
        self.folded(label, |page| {
            page.table(table);
            Ok(())
        })
    }

    /// Shows a figure, and writes it as PNG, SVG and CSV.
    pub fn figure(&mut self, figure: &Figure) -> Result {
        let figure = &Figure { shows_title: self.titles, ..figure.clone() };
        let (name, (width, height)) = (&figure.name, draw::dimensions(figure));
        let svg = draw::svg(figure, Size::Full).map_err(Error::in_output)?;
        let (title, caption) = (escaped(&figure.title), prose(&figure.caption));
        if self.is_compact {
            self.body += &format!(
                "<figure>{}\n<figcaption><b>{title}.</b> {caption}</figcaption></figure>\n",
                within_a_page(&svg)
            );
            return Ok(());
        }
        let shown = if svg.chars().all(is_drawable) { "png" } else { "svg" };
        self.file(format!("{name}.png"), |out| draw::png(figure, out))?;
        self.file(format!("{name}.svg"), |out| out.write_all(svg.as_bytes()))?;
        self.file(format!("{name}.csv"), |out| figure.table().write_to(Style::Csv, out))?;
        self.body += &format!(
            "<figure><a href=\"{name}.{shown}\"><img src=\"{name}.{shown}\" width=\"{width}\" height=\"{height}\" alt=\"{title}\"></a>\n\
             <figcaption><b>{title}.</b> {caption} <a href=\"{name}.svg\">SVG</a> <a href=\"{name}.csv\">CSV</a></figcaption></figure>\n"
        );
        Ok(())
    }

    /// Shows a small figure that has no files of its own.
    pub fn inline(&mut self, figure: &Figure) -> Result {
        self.body += &within_a_page(&draw::svg(figure, Size::Small).map_err(Error::in_output)?);
        Ok(())
    }

    /// The page under this name, with its files.
    pub fn finish(mut self, name: &str) -> Vec<Draft> {
        let links: String =
            self.sections.iter().enumerate().map(|(at, title)| format!("<a href=\"#s{at}\">{title}</a> ")).collect();
        let files = self.files.iter().map(|file| file.name.as_str()).collect::<Vec<_>>().join(" ");
        let (title, style, body) = (&self.title, include_str!("style.css"), &self.body);
        let html = format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             {LIST}{files}\">\n<title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<h1>{title}</h1>\n<nav>{links}</nav>\n{body}</body>\n</html>\n"
        );
        self.files.push(Draft { name: name.into(), bytes: html.into_bytes() });
        self.files
    }
}
