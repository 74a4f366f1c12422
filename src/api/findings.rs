//! What a comparison returns.

use crate::error::{Error, Result};
use crate::null::{Study, cohort, findings_table, local_tables, strongest_table};
use crate::observable::Per;
use crate::table::{Style, Table, write_rows};
use std::sync::Arc;
use std::{fmt, io};

/// The result of [`Network::compare`](crate::Network::compare).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Findings {
    /// One row for each network, null and statistic, with the columns of `minifield compare`. By node or by pair it has only the
    /// ten strongest against each null, and [`all_rows`](Self::all_rows) has the rest.
    pub table: Table,
    /// What stands out against each null, in words.
    pub sentences: Vec<String>,
    /// The rule by which it does.
    pub rule: String,
    local: Option<LocalStudies>,
}

/// Findings, and what kept their report or their backbone from being written, such as a full disk.
pub struct Answer {
    /// They stand all the same.
    pub findings: Findings,
    /// It is an [`Error::Io`].
    pub failure: Option<Error>,
}

impl Answer {
    pub(super) fn new(findings: Findings, written: Result) -> Result<Self> {
        match written {
            Ok(()) => Ok(Self { findings, failure: None }),
            Err(failure @ Error::Io(..)) => Ok(Self { findings, failure: Some(failure) }),
            Err(other) => Err(other),
        }
    }

    pub(super) fn whole(self) -> Result<Findings> {
        self.failure.map_or(Ok(self.findings), Err)
    }
}

#[derive(Clone)]
struct LocalStudies {
    per: Per,
    studies: Arc<Vec<Study>>,
}

impl LocalStudies {
    fn tables(&self) -> impl Iterator<Item = Table> + Send {
        local_tables(&self.studies, self.per, |_| true)
    }
}

impl fmt::Debug for LocalStudies {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.per.fmt(out)
    }
}

impl PartialEq for LocalStudies {
    fn eq(&self, other: &Self) -> bool {
        self.tables().eq(other.tables())
    }
}

impl Findings {
    /// One table has one kind of row, which is that of the first study.
    pub(super) fn of(studies: Vec<Study>) -> Self {
        let per = studies.first().map_or(Per::Network, Study::per);
        let mut sentences = cohort::sentences(&studies);
        if studies.iter().any(|study| study.per() != per) {
            sentences.push(format!(
                "The table has only the rows per {per}; `minifield query` finds the others in `findings`."
            ));
        }
        let rule = Study::rule(&studies);
        match per {
            Per::Network => Self { table: findings_table(&studies), sentences, rule, local: None },
            _ => Self {
                table: strongest_table(&studies, per),
                sentences,
                rule,
                local: Some(LocalStudies { per, studies: Arc::new(studies) }),
            },
        }
    }

    /// Every row, in one or more tables with the columns of [`table`](Self::table). Each is made as it is asked for, since there may
    /// be millions of pairs.
    pub fn all_rows(&self) -> impl Iterator<Item = Table> + Send {
        let whole = self.local.is_none().then(|| self.table.clone());
        whole.into_iter().chain(self.local.iter().flat_map(LocalStudies::tables))
    }

    /// Whether [`table`](Self::table) leaves some out.
    pub(crate) fn has_more_rows(&self) -> bool {
        self.all_rows().flat_map(|table| table.rows).nth(self.table.rows.len()).is_some()
    }

    /// As the command does: [`table`](Self::table) as aligned text, or every row as CSV or JSON.
    ///
    /// # Errors
    /// [`Error::Io`] if `out` fails.
    pub fn write(&self, style: Style, out: impl io::Write) -> Result {
        if style == Style::Table {
            return self.table.write(style, out);
        }
        write_rows(&self.table.columns, self.all_rows().flat_map(|table| table.rows), style, out)
            .map_err(Error::in_output)
    }
}
