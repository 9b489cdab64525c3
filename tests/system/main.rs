//! The code that makes system calls itself, against the running kernel. It needs no bus and no
//! device, so it also runs as 32-bit code under qemu-arm, where the kernel's structures differ.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

use std::fs::{File, OpenOptions};
use std::io::ErrorKind;
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;

use lcdd_base::sys::{Users, lease};
use lcdd_wire::port::linux::sys::{is_byte_locked, lock_byte};
use tempfile::NamedTempFile;

/// SPI and the framebuffer lock byte 0, and I2C locks its address.
const BYTES: [u16; 5] = [0, 1, 0x27, 0x3f, u16::MAX];

/// A file that nobody has open.
fn unopened() -> tempfile::TempPath {
    let path = NamedTempFile::new().unwrap().into_temp_path();
    std::fs::write(&path, [0; 16]).unwrap();
    path
}

fn writer() -> OpenOptions {
    File::options().read(true).write(true).clone()
}

/// The first and last byte of each lock on `file`, as the kernel lists them.
fn locked_ranges(file: &File) -> Vec<String> {
    let listing = std::fs::read_to_string(format!("/proc/self/fdinfo/{}", file.as_raw_fd())).unwrap();
    let locks = listing.lines().filter(|line| line.contains("OFDLCK") && line.contains("WRITE"));
    locks.map(|line| line.split_whitespace().skip(7).collect::<Vec<_>>().join("-")).collect()
}

#[test]
fn a_lock_covers_its_own_byte_and_no_other() {
    let path = unopened();
    for byte in BYTES {
        let [holder, other] = [(); 2].map(|()| writer().open(&path).unwrap());
        assert!(lock_byte(&holder, byte).unwrap());
        assert_eq!(locked_ranges(&holder), [format!("{byte}-{byte}")]);
        for asked in BYTES {
            assert_eq!(is_byte_locked(&other, asked).unwrap(), asked == byte, "{asked} beside {byte}");
            assert_eq!(lock_byte(&other, asked).unwrap(), asked != byte, "{asked} beside {byte}");
        }
    }
}

#[test]
fn a_lock_outlasts_a_look_and_ends_with_its_descriptor() {
    let path = unopened();
    let open = || writer().open(&path).unwrap();
    let holder = open();
    assert!(lock_byte(&holder, 0x27).unwrap());
    // Closing any descriptor of the file would end a lock of the older, per-process kind.
    for _ in 0..2 {
        assert!(is_byte_locked(&open(), 0x27).unwrap());
    }
    drop(holder);
    let onlooker = open();
    assert!(!is_byte_locked(&onlooker, 0x27).unwrap());
    assert!(locked_ranges(&onlooker).is_empty());
}

#[test]
fn a_lease_tells_readers_from_writers() {
    let path = unopened();
    let own = File::open(&path).unwrap();
    let granted = || [Users::Any, Users::Writers].map(|users| lease(&own, users).unwrap().is_some());
    assert_eq!(granted(), [true, true]);
    let reader = File::open(&path).unwrap();
    assert_eq!(granted(), [false, true]);
    let writer = writer().open(&path).unwrap();
    assert_eq!(granted(), [false, false]);
    drop((reader, writer));
    assert_eq!(granted(), [true, true]);
}

#[test]
#[allow(unsafe_code, reason = "there is no safe way to map a file")]
fn a_lease_sees_a_mapping_whose_descriptor_is_closed() {
    let path = unopened();
    let own = File::open(&path).unwrap();
    // SAFETY: the mapping is never read or written.
    let mapping = unsafe { memmap2::MmapMut::map_mut(&writer().open(&path).unwrap()) }.unwrap();
    assert!(lease(&own, Users::Writers).unwrap().is_none());
    drop(mapping);
    assert!(lease(&own, Users::Writers).unwrap().is_some());
}

#[test]
fn an_open_during_a_lease_is_held_off_and_its_signal_is_harmless() {
    let path = unopened();
    let own = File::open(&path).unwrap();
    let open = || writer().custom_flags(libc::O_NONBLOCK).open(&path).map(drop).map_err(|error| error.kind());
    let held = lease(&own, Users::Any).unwrap().unwrap();
    assert_eq!(open(), Err(ErrorKind::WouldBlock));
    drop(held);
    assert_eq!(open(), Ok(()));
}

#[test]
fn the_device_crates_use_the_kernels_sizes() {
    assert_eq!(size_of::<spidev::SpidevTransfer<'_, '_>>(), 32);
    // The kernel stamps an event with two longs, even where the C library's time_t is wider.
    assert_eq!(size_of::<evdev::InputEvent>(), 2 * size_of::<libc::c_long>() + 8);
}
