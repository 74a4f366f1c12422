//! The limit on the memory that SQLite holds.
#![allow(unsafe_code)]

use std::sync::{Mutex, PoisonError};

/// SQLite has one limit for the whole process. It is the sum of what the running queries may use.
pub(super) struct HeapShare(u64);

impl HeapShare {
    pub fn new(bytes: u64) -> Self {
        Self::change(|total| total + bytes);
        Self(bytes)
    }

    fn change(change: impl FnOnce(u64) -> u64) {
        static TOTAL: Mutex<u64> = Mutex::new(0);
        let mut total = TOTAL.lock().unwrap_or_else(PoisonError::into_inner);
        *total = change(*total);
        limit_sqlite_memory(*total);
    }
}

impl Drop for HeapShare {
    fn drop(&mut self) {
        Self::change(|total| total - self.0);
    }
}

/// Sets the most bytes that SQLite may hold in this process; 0 for no limit.
fn limit_sqlite_memory(bytes: u64) {
    // SAFETY: the calls take any numbers, from any thread.
    unsafe {
        rusqlite::ffi::sqlite3_hard_heap_limit64(bytes.try_into().unwrap_or(0));
        rusqlite::ffi::sqlite3_soft_heap_limit64(0);
    }
}
