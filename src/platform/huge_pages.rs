//! The allocator of the program and the Python package.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// Large graphs are read at random, so most of their cost is in address translation unless their pages are
/// huge. Many Linux systems give huge pages only to memory that asks for them.
pub struct HugePages;

fn advised(start: *mut u8, size: usize) -> *mut u8 {
    if cfg!(target_os = "linux") && size >= 2 << 20 && !start.is_null() {
        #[cfg(target_os = "linux")]
        // SAFETY: the range is mapped, and this advice changes no contents. A refusal does no harm.
        unsafe {
            let offset = start.addr() % 4096;
            libc::madvise(start.wrapping_sub(offset).cast(), size + offset, libc::MADV_HUGEPAGE);
        }
    }
    start
}

// SAFETY: every call goes to the system's allocator unchanged, and returns what that returns.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, start: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(start, layout, size) }, size)
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        unsafe { System.dealloc(start, layout) }
    }
}
