//! The `minifield` program.

use minifield::__front::{self, HugePages};

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

fn main() -> std::process::ExitCode {
    // SAFETY: no other thread has started.
    unsafe {
        // These are meant for the user's own polars.
        for (name, _) in std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"POLARS_")) {
            std::env::remove_var(name);
        }
        // The frames are small, and a login node may allow few threads.
        std::env::set_var("POLARS_MAX_THREADS", "1");
    }
    __front::main(&std::env::args_os().collect::<Vec<_>>()).into()
}
