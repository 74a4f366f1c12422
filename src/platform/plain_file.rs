//! What stands for `guarded_file` on Windows, where a lock belongs to its handle and needs no guard.

use super::open_files::Locks;
use std::io::{self, Read, Seek};
use std::{fs::File, path::Path};

pub(crate) struct GuardedFile(File);

impl GuardedFile {
    pub fn open(path: &Path) -> io::Result<Self> {
        File::open(path).map(Self)
    }

    pub fn file(&self) -> &File {
        &self.0
    }

    pub fn start(&self, most: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        (&self.0).rewind()?;
        (&self.0).take(most as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub fn locks(&self) -> Locks {
        Locks::Unknown
    }

    pub fn is_open_elsewhere(&self) -> bool {
        false
    }
}

pub(crate) mod system_calls {
    use std::ffi::{CStr, c_void};

    pub(crate) fn all() -> [(&'static CStr, *const c_void); 0] {
        []
    }
}
