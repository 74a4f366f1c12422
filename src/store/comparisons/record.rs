//! A study and its comparisons, as a database holds them.

use crate::model::Weights;
use crate::null::{Choices, Column, Columns, GivenNull, NullModel, Origin, Question, Setup, are_equal_values};
use crate::observable::{Local, Observable};
use crate::store::Status;
use crate::store::digest::Digest;
use crate::text::printable;

/// The first that holds comparisons.
pub(super) const FIRST_FORMAT: usize = 3;

pub(super) fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("lists of text and of finite numbers are JSON")
}

/// What was asked about one network, and the network's own values.
pub(crate) struct StudyRecord {
    pub origin: Origin,
    pub nulls: Vec<NullModel>,
    pub built_in: Vec<Observable>,
    pub local: Vec<&'static Local>,
    /// The names of the caller's statistics.
    pub custom: Vec<String>,
    /// By node, the network's values of each.
    pub own_values: Vec<Vec<f64>>,
    pub is_connected: bool,
    pub weights: Option<Weights>,
    pub seed: u64,
    pub choices: Choices,
    pub columns: Vec<Column>,
}

impl StudyRecord {
    pub fn new(origin: &Origin, question: &Question, columns: &Columns) -> Self {
        let by_node = columns.local.iter().flat_map(|rows| &rows.statistics);
        Self {
            origin: origin.clone(),
            nulls: question.nulls.clone(),
            built_in: question.statistics.built_in.clone(),
            custom: question.statistics.custom_names().into_iter().map(String::from).collect(),
            is_connected: question.is_connected,
            weights: question.weights.clone(),
            seed: question.seed,
            choices: question.choices.clone(),
            columns: columns.list.clone(),
            local: question.statistics.local.clone(),
            own_values: by_node.filter(|own| own.built_in.is_none()).map(|own| own.observed.clone()).collect(),
        }
    }

    /// Of the built-in ones.
    pub(super) fn null_names(&self) -> Vec<&str> {
        self.nulls.iter().filter(|null| null.given().is_none()).map(NullModel::name).collect()
    }

    pub(super) fn given_nulls(&self) -> Vec<&GivenNull> {
        self.nulls.iter().filter_map(NullModel::given).collect()
    }

    pub fn built_in_names(&self) -> Vec<&str> {
        self.built_in.iter().map(|ours| ours.name()).chain(self.local.iter().map(|ours| ours.name)).collect()
    }

    fn digest_of_question(&self) -> Digest {
        let mut digest = Digest::default();
        digest.text(&self.origin.name);
        digest.texts(&self.null_names());
        digest.texts(&self.built_in_names());
        digest.texts(&self.custom);
        digest.count(self.is_connected.into());
        digest.text(&self.weights.as_ref().map(Weights::identity).unwrap_or_default());
        digest.text(&self.seed.to_string());
        for given in self.given_nulls() {
            digest.text(&given.name);
            digest.count(given.has_the_names.into());
            digest.text(given.checksum.as_deref().unwrap_or_default());
        }
        if self.choices != Choices::default() {
            digest.text(&json(&self.choices));
        }
        digest
    }

    /// The same for the same question about the same network, whatever the number of samples.
    pub fn key(&self, network_key: &str) -> String {
        let mut digest = self.digest_of_question();
        digest.text(network_key);
        digest.key()
    }

    pub(super) fn checksum(&self) -> i64 {
        let mut digest = self.digest_of_question();
        digest.texts(&self.origin.notes);
        digest.texts(&self.origin.doubts);
        self.origin.flags.iter().for_each(|word| digest.text(word));
        for column in &self.columns {
            digest.text(&column.name);
            digest.real(column.observed);
        }
        self.own_values.iter().flatten().for_each(|&value| digest.real(value));
        digest.checksum()
    }

    /// The same for another record of its question, whose values by node are compared too.
    pub fn disagreement_with(&self, other: &Self) -> Option<String> {
        let differs =
            |(own, other): (&Vec<f64>, &Vec<f64>)| own.iter().zip(other).any(|(&a, &b)| !are_equal_values(a, b));
        let changed = self.own_values.iter().zip(&other.own_values).position(differs);
        let by_node =
            changed.map(|place| format!("the nodes' {} was stored with other values", printable(&self.custom[place])));
        self.disagreement(&other.columns).or(by_node)
    }

    /// Says where these values of the network differ from its own, by more than two machines round.
    pub fn disagreement(&self, columns: &[Column]) -> Option<String> {
        if self.columns.iter().map(|column| &column.name).ne(columns.iter().map(|column| &column.name)) {
            return Some("its statistics have other parts".into());
        }
        let (stored, new) =
            self.columns.iter().zip(columns).find(|(stored, new)| !are_equal_values(stored.observed, new.observed))?;
        Some(format!(
            "the network's {} is {}, and was stored as {}",
            printable(&new.name),
            new.observed,
            stored.observed
        ))
    }
}

pub(super) fn checksum_of_setup(setup: &Setup) -> i64 {
    let mut digest = Digest::default();
    digest.text(setup.room.name());
    digest.texts(&setup.notes);
    digest.texts(&setup.warnings);
    for &(degree, weight) in &setup.fitted {
        digest.count(degree as usize);
        digest.real(weight);
    }
    digest.checksum()
}

pub(crate) struct StoredStudy {
    pub id: i64,
    pub network: i64,
    pub record: StudyRecord,
    /// In the order of their nulls, and then of their samplers' versions.
    pub comparisons: Vec<StoredComparison>,
}

impl StoredStudy {
    /// The comparison of this one's null that has the latest sampler. It may be the same.
    pub fn latest_of<'a>(&'a self, comparison: &'a StoredComparison) -> &'a StoredComparison {
        self.comparisons.iter().rfind(|other| other.null == comparison.null).unwrap_or(comparison)
    }

    /// For each null, the comparison that has the latest sampler. The others stay as they are.
    pub fn latest(&self) -> impl Iterator<Item = &StoredComparison> {
        self.comparisons.iter().filter(|comparison| self.latest_of(comparison).id == comparison.id)
    }

    /// One of its comparisons, for a message.
    pub fn name_of(&self, comparison: &StoredComparison) -> String {
        format!("comparison {} ({}, {} null)", comparison.id, self.record.origin.name, comparison.null)
    }
}

#[derive(Clone)]
pub(crate) struct StoredComparison {
    pub id: i64,
    pub null: NullModel,
    pub sampler_version: u32,
    /// Once it is complete.
    pub samples: usize,
    pub status: Status,
    /// `None` before its pilot.
    pub setup: Option<Setup>,
    /// The first samples on which its findings stand, if it has any.
    pub judged: Option<usize>,
    /// Whether those were judged by the rule that had no q.
    pub has_the_older_rule: bool,
    /// Whether it is by node or by pair, and so keeps sums in place of its samples.
    pub is_summed: bool,
    /// Format 3 has no table for them.
    pub(super) may_have_extras: bool,
}

/// What a comparison is to have.
pub(crate) struct Goal {
    pub null: NullModel,
    pub sampler_version: u32,
    pub samples: usize,
    /// Those of its blocks that this database is to draw, beside any that it has taken on.
    pub blocks: Vec<usize>,
}

impl StoredComparison {
    /// Its own goal, with these blocks.
    pub fn goal(&self, blocks: impl IntoIterator<Item = usize>) -> Goal {
        Goal {
            null: self.null.clone(),
            sampler_version: self.sampler_version,
            samples: self.samples,
            blocks: blocks.into_iter().collect(),
        }
    }

    /// The samples that there are results on: all, or while it is being lengthened, those that were last judged.
    pub fn usable_samples(&self) -> Option<usize> {
        if self.status == Status::Complete { Some(self.samples) } else { self.judged }
    }

    pub fn blocks(&self) -> usize {
        self.samples.div_ceil(self.null.block())
    }

    /// The samples that a block is to have.
    pub(super) fn samples_of(&self, block: usize) -> usize {
        self.samples.saturating_sub(block * self.null.block()).min(self.null.block())
    }
}
