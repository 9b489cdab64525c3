//! The calls on device nodes that no crate here wraps.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;

use lcdd_base::sys::checked;
use libc::{c_int, c_ulong};

/// `struct fb_fix_screeninfo` of linux/fb.h.
#[repr(C)]
#[derive(Default)]
struct FixedScreenInfo {
    id: [u8; 16],
    smem_start: c_ulong,
    smem_len: u32,
    kind: u32,
    kind_aux: u32,
    visual: u32,
    pan_steps: [u16; 3],
    line_length: u32,
    mmio_start: c_ulong,
    mmio_len: u32,
    accel: u32,
    capabilities: u16,
    reserved: [u16; 2],
}

// The kernel fills the whole of it, and its two addresses are as wide as a pointer.
const _: () = assert!(size_of::<FixedScreenInfo>() == if size_of::<usize>() == 4 { 68 } else { 80 });

/// The bytes from one row of a framebuffer to the next.
pub fn framebuffer_stride(framebuffer: &File) -> io::Result<usize> {
    const FBIOGET_FSCREENINFO: libc::Ioctl = 0x4602;
    let mut info = FixedScreenInfo::default();
    // SAFETY: the ioctl fills one fb_fix_screeninfo, which `info` is laid out as.
    checked(unsafe { libc::ioctl(framebuffer.as_raw_fd(), FBIOGET_FSCREENINFO, &raw mut info) })?;
    Ok(info.line_length as usize)
}

/// The red, green and blue tables of a framebuffer with a palette.
pub fn framebuffer_palette(framebuffer: &File) -> io::Result<[[u16; 256]; 3]> {
    const FBIOGETCMAP: libc::Ioctl = 0x4604;
    #[repr(C)]
    struct ColorMap {
        start: u32,
        len: u32,
        tables: [*mut u16; 4],
    }
    let mut tables = [[0_u16; 256]; 3];
    let [red, green, blue] = tables.each_mut().map(|table| table.as_mut_ptr());
    let mut map = ColorMap { start: 0, len: 256, tables: [red, green, blue, std::ptr::null_mut()] };
    // SAFETY: `map` is an fb_cmap whose three tables hold `len` entries; the fourth may be null.
    checked(unsafe { libc::ioctl(framebuffer.as_raw_fd(), FBIOGETCMAP, &raw mut map) })?;
    Ok(tables)
}

/// Waits for the first video output's next frame. Under a DRM master it fails with EBUSY.
pub fn wait_for_vertical_sync(framebuffer: &File) -> io::Result<()> {
    const FBIO_WAITFORVSYNC: libc::Ioctl = 0x4004_4620;
    let output = 0_u32;
    // SAFETY: the ioctl reads one 32-bit integer.
    checked(unsafe { libc::ioctl(framebuffer.as_raw_fd(), FBIO_WAITFORVSYNC, &raw const output) }).map(drop)
}

/// The number of the framebuffer on which the first text console draws, if it has one.
pub fn console_framebuffer(any_framebuffer: &File) -> io::Result<Option<u32>> {
    const FBIOGET_CON2FBMAP: libc::Ioctl = 0x460F;
    let mut console_and_framebuffer: [u32; 2] = [1, u32::MAX];
    // SAFETY: the ioctl reads and writes one fb_con2fbmap, which is two 32-bit integers.
    checked(unsafe {
        libc::ioctl(any_framebuffer.as_raw_fd(), FBIOGET_CON2FBMAP, &raw mut console_and_framebuffer)
    })?;
    Ok(Some(console_and_framebuffer[1]).filter(|&number| number != u32::MAX))
}

/// Runs a lock command on one byte, and returns the lock type that the kernel left.
fn byte_lock(file: &File, command: c_int, byte: u16) -> io::Result<c_int> {
    // The C library's `fcntl` takes its own `flock`, with 32-bit offsets on 32-bit ARM, and widens it.
    let mut lock = libc::flock {
        l_type: libc::F_WRLCK as libc::c_short,
        l_whence: libc::SEEK_SET as libc::c_short,
        l_start: byte.into(),
        l_len: 1,
        l_pid: 0,
    };
    // SAFETY: both commands used here read and write one flock.
    checked(unsafe { libc::fcntl(file.as_raw_fd(), command, &raw mut lock) })?;
    Ok(lock.l_type.into())
}

/// Takes an advisory lock on one byte until `file` is closed. False if someone else has it.
pub fn lock_byte(file: &File, byte: u16) -> io::Result<bool> {
    match byte_lock(file, libc::F_OFD_SETLK, byte) {
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(false),
        other => other.map(|_| true),
    }
}

/// Whether someone else holds [`lock_byte`].
pub fn is_byte_locked(file: &File, byte: u16) -> io::Result<bool> {
    Ok(byte_lock(file, libc::F_OFD_GETLK, byte)? != libc::F_UNLCK)
}
