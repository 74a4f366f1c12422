//! The `minifield` program.

/// Large graphs are read at random, so most of their cost is in address translation unless their pages are
/// huge. Many Linux systems give huge pages only to memory that asks for them.
#[cfg(target_os = "linux")]
mod huge_pages {
    use std::alloc::{GlobalAlloc, Layout, System};

    struct HugePages;

    #[global_allocator]
    static ALLOCATOR: HugePages = HugePages;

    fn advised(start: *mut u8, size: usize) -> *mut u8 {
        if size >= 2 << 20 && !start.is_null() {
            let offset = start.addr() % 4096;
            // SAFETY: the range is mapped, and this advice changes no contents. A refusal does no harm.
            unsafe { libc::madvise(start.wrapping_sub(offset).cast(), size + offset, libc::MADV_HUGEPAGE) };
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
}

fn main() -> std::process::ExitCode {
    // The frames are small, and a login node may allow few threads.
    // SAFETY: no other thread has started.
    unsafe { std::env::set_var("POLARS_MAX_THREADS", "1") };
    minifield::__main(&std::env::args_os().collect::<Vec<_>>()).into()
}
