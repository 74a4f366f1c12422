//! Keys and checksums that are the same on every machine.

use xxhash_rust::xxh3::Xxh3;

#[derive(Default)]
pub(super) struct Digest(Xxh3);

impl Digest {
    pub fn count(&mut self, count: usize) {
        self.0.update(&(count as u64).to_le_bytes());
    }

    /// As SQLite gives it back, with one NaN and one zero.
    pub fn real(&mut self, value: f64) {
        self.0.update(&if value.is_nan() { u64::MAX } else { (value + 0.0).to_bits() }.to_le_bytes());
    }

    pub fn text(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.0.update(bytes);
    }

    pub fn texts(&mut self, texts: &[impl AsRef<str>]) {
        self.count(texts.len());
        texts.iter().for_each(|text| self.text(text.as_ref()));
    }

    pub fn key(&self) -> String {
        format!("{:032x}", self.0.digest128())
    }

    pub fn checksum(&self) -> i64 {
        i64::from(self.0.digest() as u32)
    }
}
