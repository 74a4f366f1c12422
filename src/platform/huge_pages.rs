//! The allocator of the program and the Python package.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// Large graphs are read at random, so most of their cost is in address translation unless their pages are
/// huge. Many Linux systems give huge pages only to memory that asks for them.
pub struct HugePages;

#[cfg(target_os = "linux")]
fn advised(start: *mut u8, size: usize) -> *mut u8 {
    const HUGE_PAGE: usize = 2 << 20;
    if size >= HUGE_PAGE && !start.is_null() {
        // SAFETY: the range is mapped, and this advice changes no contents. A refusal does no harm.
        unsafe {
            // The advice must start at a page, which on ARM may have 16 or 64 KiB.
            let offset = start.addr() % libc::sysconf(libc::_SC_PAGESIZE).max(1) as usize;
            libc::madvise(start.wrapping_sub(offset).cast(), size + offset, libc::MADV_HUGEPAGE);
        }
    }
    start
}

#[cfg(not(target_os = "linux"))]
fn advised(start: *mut u8, _: usize) -> *mut u8 {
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
