//! File leases and settings of memory, which no crate here wraps.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;

use libc::c_int;

/// The result of a system call that fails with -1 and `errno`.
pub fn checked(status: c_int) -> io::Result<c_int> {
    if status < 0 { Err(io::Error::last_os_error()) } else { Ok(status) }
}

/// Which other users of a file to look for.
#[derive(Clone, Copy)]
pub enum Users {
    /// Readers and writers.
    Any,
    /// Writers. The descriptor that asks must be read-only.
    Writers,
}

fn control(file: &File, command: c_int, argument: c_int) -> io::Result<c_int> {
    // SAFETY: the commands passed here, F_SETSIG, F_SETLEASE and F_GETLEASE, take a plain integer.
    checked(unsafe { libc::fcntl(file.as_raw_fd(), command, argument) })
}

/// While it lasts, other users of a file wait in `open`.
pub struct Lease<'a>(&'a File);

impl Lease<'_> {
    /// Whether a program is waiting in `open`. It serves for a lease against [`Users::Any`].
    pub fn holds_someone_back(&self) -> bool {
        control(self.0, libc::F_GETLEASE, 0).is_ok_and(|kind| kind != libc::F_WRLCK)
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        // This fails only if the kernel has ended the lease already.
        let _ = control(self.0, libc::F_SETLEASE, libc::F_UNLCK);
    }
}

/// Takes a lease. The kernel refuses one exactly when such `users` have the file open or mapped.
pub fn lease(file: &File, users: Users) -> io::Result<Option<Lease<'_>>> {
    const F_SETSIG: c_int = 10;
    // An open during the lease raises a signal: SIGIO would kill us, SIGURG is ignored.
    control(file, F_SETSIG, libc::SIGURG)?;
    let kind = match users {
        Users::Any => libc::F_WRLCK,
        Users::Writers => libc::F_RDLCK,
    };
    match control(file, libc::F_SETLEASE, kind) {
        Ok(_) => Ok(Some(Lease(file))),
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(None),
        Err(error) => Err(error),
    }
}

/// Makes the allocator hand large blocks back to the system, and share one heap between threads.
pub fn keep_heap_small() {
    #[cfg(target_env = "gnu")]
    // SAFETY: mallopt takes plain integers and locks the allocator itself.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 512 << 10);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 1 << 20);
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

/// Returns the heap's free pages to the system.
pub fn trim_heap() {
    #[cfg(target_env = "gnu")]
    // SAFETY: malloc_trim takes a plain integer and touches only free memory.
    unsafe {
        libc::malloc_trim(0);
    }
}
