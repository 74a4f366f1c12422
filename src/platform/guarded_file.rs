//! Files on which another part of this process may hold locks.
//!
//! SQLite's locks are POSIX record locks, which belong to the process. Two copies of SQLite in one process, such as ours and
//! Python's, cannot see each other's, and closing *any* descriptor of a file drops them all. So:
//!
//! - A database is opened only through [`GuardedFile`]. Its descriptor stays open while the process has any other for that
//!   file, and serves the next call too.
//! - Beside another SQLite, ours locks the open file description instead. Such locks conflict with record locks even within a
//!   process, and no other descriptor's closing drops them. [`system_calls`] are the three calls that make it so.
#![allow(unsafe_code)]

use std::fs::{self, File};
use std::io;
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The commands of `fcntl` for a lock of the open file description. Where there are none, these fail as on an old kernel.
#[cfg(any(target_os = "linux", target_os = "macos"))]
use libc::{F_OFD_GETLK, F_OFD_SETLK};
#[cfg(not(any(target_os = "linux", target_os = "macos")))]
const F_OFD_GETLK: libc::c_int = -1;
#[cfg(not(any(target_os = "linux", target_os = "macos")))]
const F_OFD_SETLK: libc::c_int = -1;

use super::open_files::{Locks, record_lock};

#[derive(Clone, Copy, PartialEq, Eq)]
struct Identity {
    device: u64,
    inode: u64,
}

impl Identity {
    fn of(found: &fs::Metadata) -> Self {
        Self { device: found.dev(), inode: found.ino() }
    }
}

struct Descriptor {
    file: File,
    identity: Identity,
    is_writable: bool,
    users: usize,
}

/// All the users of a file share one descriptor, as SQLite may take a lock through one connection and free it through another.
struct Pool {
    process: u32,
    descriptors: Vec<Descriptor>,
}

fn pool() -> MutexGuard<'static, Pool> {
    static POOL: Mutex<Pool> = Mutex::new(Pool { process: 0, descriptors: Vec::new() });
    let mut pool = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    // A forked child must not share its parent's descriptions, and with them its locks.
    if pool.process != std::process::id() {
        pool.process = std::process::id();
        std::mem::forget(std::mem::take(&mut pool.descriptors));
    }
    pool
}

impl Pool {
    /// A descriptor that is already here, or else the one that `open` gives.
    fn take(&mut self, path: &Path, is_writable: bool, open: impl FnOnce() -> io::Result<File>) -> io::Result<RawFd> {
        let identity = fs::metadata(path).ok().map(|found| Identity::of(&found));
        let suits = |held: &&mut Descriptor| Some(held.identity) == identity && held.is_writable == is_writable;
        if let Some(held) = self.descriptors.iter_mut().find(suits) {
            held.users += 1;
            return Ok(held.file.as_raw_fd());
        }
        let file = open()?;
        let (number, identity) = (file.as_raw_fd(), Identity::of(&file.metadata()?));
        self.descriptors.push(Descriptor { file, identity, is_writable, users: 1 });
        Ok(number)
    }

    fn holds(&self, number: RawFd) -> bool {
        self.descriptors.iter().any(|held| held.file.as_raw_fd() == number)
    }

    /// Also closes every descriptor whose file nothing in the process has open any more.
    fn give_back(&mut self, number: RawFd) {
        if let Some(held) = self.descriptors.iter_mut().find(|held| held.file.as_raw_fd() == number) {
            held.users -= 1;
        }
        let mut needed = self.open_elsewhere();
        needed.extend(self.descriptors.iter().filter(|held| held.users > 0).map(|held| held.identity));
        // The last look is for a thread that has opened and locked the file since the list was made.
        self.descriptors.retain(|held| needed.contains(&held.identity) || locks_on(&held.file) == Locks::OfThisProcess);
    }

    /// The files of the process's other descriptors.
    fn open_elsewhere(&self) -> Vec<Identity> {
        let mut identities = Vec::new();
        for entry in fs::read_dir("/dev/fd").into_iter().flatten().flatten() {
            let number = entry.file_name().to_str().and_then(|name| name.parse().ok());
            if let Some(number) = number.filter(|&number| !self.holds(number)) {
                identities.extend(borrowed(number).metadata().map(|found| Identity::of(&found)));
            }
        }
        identities
    }
}

fn borrowed(number: RawFd) -> ManuallyDrop<File> {
    // SAFETY: it is never closed, and only read. On a number that has been closed meanwhile, a call merely fails.
    ManuallyDrop::new(unsafe { File::from_raw_fd(number) })
}

/// The first byte is left to `try_record_lock`.
fn locks_on(file: &File) -> Locks {
    match record_lock(file, F_OFD_GETLK, libc::F_WRLCK as _, 1, 0) {
        Err(_) => Locks::Unknown,
        Ok(found) if found.l_type == libc::F_UNLCK as libc::c_short => Locks::Absent,
        Ok(found) if found.l_pid as u32 == std::process::id() => Locks::OfThisProcess,
        Ok(_) => Locks::OfAnother,
    }
}

/// A file that is open for reading, and whose closing drops nobody's locks.
pub(crate) struct GuardedFile(ManuallyDrop<File>);

impl GuardedFile {
    pub fn open(path: &Path) -> io::Result<Self> {
        pool().take(path, false, || File::open(path)).map(|number| Self(borrowed(number)))
    }

    pub fn file(&self) -> &File {
        &self.0
    }

    /// Its first bytes, or all if it has fewer.
    pub fn start(&self, most: usize) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; most];
        let count = self.0.read_at(&mut bytes, 0)?;
        bytes.truncate(count);
        Ok(bytes)
    }

    /// Who has a lock on it. Of several, the system names any one.
    pub fn locks(&self) -> Locks {
        locks_on(&self.0)
    }

    /// Whether the process also has it open in some other way.
    pub fn is_open_elsewhere(&self) -> bool {
        self.0.metadata().is_ok_and(|found| pool().open_elsewhere().contains(&Identity::of(&found)))
    }
}

impl Drop for GuardedFile {
    fn drop(&mut self) {
        pool().give_back(self.0.as_raw_fd());
    }
}

/// What SQLite may call in place of the system's own `open`, `close` and `fcntl`.
pub(crate) mod system_calls {
    use super::{F_OFD_GETLK, F_OFD_SETLK, pool};
    use std::ffi::{CStr, OsStr, c_char, c_int, c_uint, c_void};
    use std::os::fd::FromRawFd;
    use std::os::unix::ffi::OsStrExt;
    use std::{fs::File, io, path::Path};

    /// Each under its name.
    pub(crate) fn all() -> [(&'static CStr, *const c_void); 3] {
        [(c"open", open as _), (c"close", close as _), (c"fcntl", fcntl as _)]
    }

    unsafe extern "C" fn open(name: *const c_char, flags: c_int, mode: c_int) -> c_int {
        // SAFETY: SQLite gives a C string, which outlives the call.
        let path = Path::new(OsStr::from_bytes(unsafe { CStr::from_ptr(name) }.to_bytes()));
        // SAFETY: the same string.
        let open_anew = || unsafe { libc::open(name, flags, mode as c_uint) };
        let is_writable = flags & libc::O_ACCMODE != libc::O_RDONLY;
        // SAFETY: the same string.
        let is_forbidden = is_writable && path.exists() && unsafe { libc::access(name, libc::W_OK) } != 0;
        // Nobody locks a journal, a temporary file or a folder.
        let is_never_locked =
            path.as_os_str().as_bytes().ends_with(b"-journal") || flags & libc::O_EXCL != 0 || path.is_dir();
        if is_forbidden || is_never_locked {
            return open_anew();
        }
        let taken = pool().take(path, is_writable, || match open_anew() {
            -1 => Err(io::Error::last_os_error()),
            // SAFETY: the descriptor is new, so nothing else owns it.
            number => Ok(unsafe { File::from_raw_fd(number) }),
        });
        // SQLite reads the cause from errno, which a second try sets.
        taken.unwrap_or_else(|_| open_anew())
    }

    unsafe extern "C" fn close(number: c_int) -> c_int {
        let mut pool = pool();
        if !pool.holds(number) {
            // SAFETY: the descriptor is SQLite's own.
            return unsafe { libc::close(number) };
        }
        // SQLite leaves the last locks on a WAL's index to the closing, which may now come much later.
        if pool.descriptors.iter().any(|held| std::os::fd::AsRawFd::as_raw_fd(&held.file) == number && held.users == 1)
        {
            _ = super::record_lock(&super::borrowed(number), F_OFD_SETLK, libc::F_UNLCK as _, 0, 0);
        }
        pool.give_back(number);
        0
    }

    /// SQLite calls it as a variadic function, whose arguments arrive as those of any other.
    #[cfg(not(all(target_vendor = "apple", target_arch = "aarch64")))]
    unsafe extern "C" fn fcntl(number: c_int, command: c_int, argument: *mut c_void) -> c_int {
        // SAFETY: as for `fcntl` itself.
        unsafe { on_the_description(number, command, argument) }
    }

    /// On Apple silicon a variadic argument is on the stack, where otherwise the ninth would be.
    #[cfg(all(target_vendor = "apple", target_arch = "aarch64"))]
    unsafe extern "C" fn fcntl(
        number: c_int,
        command: c_int,
        _: usize,
        _: usize,
        _: usize,
        _: usize,
        _: usize,
        _: usize,
        argument: *mut c_void,
    ) -> c_int {
        // SAFETY: as for `fcntl` itself.
        unsafe { on_the_description(number, command, argument) }
    }

    /// `fcntl`, with the locks of the open file description wherever the system has them.
    unsafe fn on_the_description(number: c_int, command: c_int, argument: *mut c_void) -> c_int {
        let replacement = match command {
            libc::F_SETLK => Some(F_OFD_SETLK),
            libc::F_GETLK => Some(F_OFD_GETLK),
            _ => None,
        };
        // SAFETY: with those two commands the argument points to a `flock`. Any other is passed on as it came.
        unsafe {
            if let Some(replacement) = replacement {
                (*argument.cast::<libc::flock>()).l_pid = 0;
                let outcome = libc::fcntl(number, replacement, argument);
                if outcome != -1 || io::Error::last_os_error().raw_os_error() != Some(libc::EINVAL) {
                    return outcome;
                }
            }
            libc::fcntl(number, command, argument)
        }
    }
}
