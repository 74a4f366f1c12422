//! Named sections of bytes. Each is its name, its length in eight bytes, then values in postcard's wire format.

use serde::{Serialize, de::DeserializeOwned};
use std::borrow::Cow;
use std::collections::BTreeMap;

pub(super) const HEADER: &[u8] = b"minifield checkpoint 2\n";

/// Appends one value.
pub(in crate::sample) fn put(out: &mut Vec<u8>, value: &(impl Serialize + ?Sized)) {
    *out = postcard::to_extend(value, std::mem::take(out)).expect("plain data always encodes into a Vec");
}

/// Takes one value off the front.
pub(in crate::sample) fn take<T: DeserializeOwned>(bytes: &mut &[u8]) -> Option<T> {
    let (value, rest) = postcard::take_from_bytes(bytes).ok()?;
    *bytes = rest;
    Some(value)
}

pub(in crate::sample) struct Writer(Vec<u8>);

impl Writer {
    pub fn new() -> Self {
        Self(HEADER.to_vec())
    }

    /// Adds a section of one value.
    pub fn put(&mut self, name: &str, value: &(impl Serialize + ?Sized)) {
        self.put_with(name, |out| put(out, value));
    }

    /// Adds a section of whatever `fill` appends.
    pub fn put_with(&mut self, name: &str, fill: impl FnOnce(&mut Vec<u8>)) {
        put(&mut self.0, name);
        self.0.extend(0u64.to_le_bytes());
        let start = self.0.len();
        fill(&mut self.0);
        let length = ((self.0.len() - start) as u64).to_le_bytes();
        self.0[start - length.len()..start].copy_from_slice(&length);
    }

    pub fn finish(self) -> Vec<u8> {
        self.0
    }
}

#[derive(Default)]
pub(in crate::sample) struct Sections<'a>(BTreeMap<String, Cow<'a, [u8]>>);

impl<'a> Sections<'a> {
    pub(super) fn parse(mut bytes: &'a [u8]) -> Option<Self> {
        let mut sections = Self::default();
        while !bytes.is_empty() {
            let name: String = take(&mut bytes)?;
            let length = usize::try_from(u64::from_le_bytes(take(&mut bytes)?)).ok()?;
            sections.insert(&name, bytes.split_off(..length)?);
        }
        Some(sections)
    }

    pub(super) fn insert(&mut self, name: &str, bytes: impl Into<Cow<'a, [u8]>>) {
        self.0.insert(name.into(), bytes.into());
    }

    pub fn bytes(&self, name: &str) -> Option<&[u8]> {
        self.0.get(name).map(AsRef::as_ref)
    }

    /// The section's value, if it is there and is exactly one `T`.
    pub fn get<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        let mut bytes = self.bytes(name)?;
        take(&mut bytes).filter(|_| bytes.is_empty())
    }
}
