//! A limit on the memory that SQLite takes on one thread.
//!
//! SQLite's own limit holds for the whole process, and would let one call make another fail. So its allocator is wrapped in
//! one that counts by thread.
#![allow(unsafe_code)]

use rusqlite::{Connection, ffi, limits::Limit};
use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::sync::OnceLock;

/// The functions of SQLite's own allocator.
struct Allocator {
    malloc: unsafe extern "C" fn(c_int) -> *mut c_void,
    realloc: unsafe extern "C" fn(*mut c_void, c_int) -> *mut c_void,
    free: unsafe extern "C" fn(*mut c_void),
    size: unsafe extern "C" fn(*mut c_void) -> c_int,
}

static WRAPPED: OnceLock<Allocator> = OnceLock::new();

thread_local! {
    /// The bytes that SQLite may still take on this thread, if it has a limit.
    static BYTES_LEFT: Cell<Option<i64>> = const { Cell::new(None) };
}

/// Must come before any connection is opened. Returns false if the program has already used SQLite by itself.
pub(super) fn wrap_allocator() -> bool {
    static IS_WRAPPED: OnceLock<bool> = OnceLock::new();
    // SAFETY: both calls take a pointer to this struct, which SQLite copies, and refuse once SQLite is in use.
    *IS_WRAPPED.get_or_init(|| unsafe {
        let mut methods: ffi::sqlite3_mem_methods = std::mem::zeroed();
        ffi::sqlite3_config(ffi::SQLITE_CONFIG_GETMALLOC, &raw mut methods);
        let (Some(malloc), Some(realloc), Some(free), Some(size)) =
            (methods.xMalloc, methods.xRealloc, methods.xFree, methods.xSize)
        else {
            return false;
        };
        WRAPPED.get_or_init(|| Allocator { malloc, realloc, free, size });
        methods.xMalloc = Some(counted_malloc);
        methods.xRealloc = Some(counted_realloc);
        methods.xFree = Some(counted_free);
        ffi::sqlite3_config(ffi::SQLITE_CONFIG_MALLOC, &raw const methods) == ffi::SQLITE_OK
    })
}

/// Limits what SQLite takes on this thread from now on, for as long as the thread lives.
///
/// Without our allocator, the growth of the whole process's heap stands in for the thread's, and interrupts `db`.
pub(super) fn limit_this_thread(db: &mut Connection, bytes: u64) -> rusqlite::Result<()> {
    const STEPS_PER_CHECK: c_int = 100;
    let bytes = i64::try_from(bytes).unwrap_or(i64::MAX);
    if wrap_allocator() {
        BYTES_LEFT.set(Some(bytes));
        return Ok(());
    }
    // SAFETY: it only reads a counter.
    let used = || unsafe { ffi::sqlite3_memory_used() };
    let most = used().saturating_add(bytes);
    db.set_limit(Limit::SQLITE_LIMIT_LENGTH, bytes.try_into().unwrap_or(i32::MAX))?;
    db.progress_handler(STEPS_PER_CHECK, Some(move || used() > most))
}

fn may_take(bytes: c_int) -> bool {
    BYTES_LEFT.get().is_none_or(|left| i64::from(bytes) <= left)
}

fn count_taken(bytes: c_int) {
    BYTES_LEFT.set(BYTES_LEFT.get().map(|left| left.saturating_sub(bytes.into())));
}

// SAFETY of these three: each passes SQLite's own arguments on to SQLite's own allocator, or returns null for a failure.

unsafe extern "C" fn counted_malloc(bytes: c_int) -> *mut c_void {
    let Some(wrapped) = WRAPPED.get().filter(|_| may_take(bytes)) else { return std::ptr::null_mut() };
    let block = unsafe { (wrapped.malloc)(bytes) };
    if !block.is_null() {
        count_taken(unsafe { (wrapped.size)(block) });
    }
    block
}

unsafe extern "C" fn counted_realloc(block: *mut c_void, bytes: c_int) -> *mut c_void {
    let Some(wrapped) = WRAPPED.get() else { return std::ptr::null_mut() };
    let before = unsafe { (wrapped.size)(block) };
    let moved =
        if may_take(bytes - before) { unsafe { (wrapped.realloc)(block, bytes) } } else { std::ptr::null_mut() };
    if !moved.is_null() {
        count_taken(unsafe { (wrapped.size)(moved) } - before);
    }
    moved
}

unsafe extern "C" fn counted_free(block: *mut c_void) {
    if let Some(wrapped) = WRAPPED.get() {
        count_taken(-unsafe { (wrapped.size)(block) });
        unsafe { (wrapped.free)(block) };
    }
}
