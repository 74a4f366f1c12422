//! A checkpoint's bytes: values one after another, each in postcard's wire format.

use serde::{Serialize, de::DeserializeOwned};

pub(super) fn put(out: &mut Vec<u8>, value: &(impl Serialize + ?Sized)) {
    *out = postcard::to_extend(value, std::mem::take(out)).expect("plain data always encodes into a Vec");
}

pub(super) fn take<T: DeserializeOwned>(bytes: &mut &[u8]) -> Option<T> {
    let (value, rest) = postcard::take_from_bytes(bytes).ok()?;
    *bytes = rest;
    Some(value)
}
