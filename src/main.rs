//! The `minifield` program.

use minifield::__front::{self, HugePages};

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

fn main() -> std::process::ExitCode {
    // The frames are small, and a login node may allow few threads.
    // SAFETY: no other thread has started.
    unsafe { std::env::set_var("POLARS_MAX_THREADS", "1") };
    __front::main(&std::env::args_os().collect::<Vec<_>>()).into()
}
