//! Living in one process with another copy of SQLite, as in Python. `platform/guarded_file.rs` has the method.
#![allow(unsafe_code)]

use crate::platform::guarded_file::system_calls;
use rusqlite::ffi;
use std::sync::OnceLock;

static IS_EXPECTED: OnceLock<()> = OnceLock::new();

/// Makes our SQLite's locks hold against the other's. It must come before any database is opened.
///
/// A Rust program has one SQLite, whose connections know each other, and which it may have used before we could change it.
pub fn expect_another_sqlite() {
    IS_EXPECTED.get_or_init(|| {
        super::heap_limit::wrap_allocator();
        for (name, function) in system_calls::all() {
            // SAFETY: SQLite's default file system lives for ever, and each function has the type of the one that it replaces.
            unsafe {
                let files = ffi::sqlite3_vfs_find(std::ptr::null());
                if let Some(replace) = files.as_ref().and_then(|files| files.xSetSystemCall) {
                    let function = std::mem::transmute::<*const std::ffi::c_void, ffi::sqlite3_syscall_ptr>(function);
                    replace(files, name.as_ptr(), function);
                }
            }
        }
    });
}

pub(super) fn is_expected() -> bool {
    IS_EXPECTED.get().is_some()
}
