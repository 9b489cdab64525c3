//! Kernel framebuffers, to draw on or to copy from.
//!
//! Pixels move by `pread` and `pwrite`: linuxfb's mapping ignores the stride, and a mapping
//! answers a vanished device with SIGBUS where a call returns an error.

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use super::console::HiddenConsole;
use super::{Node, sys, write_failed};
use crate::port::{Channel, Console, DeviceError, Framebuffer, FramebufferLayout, Result};

/// What `doctor` says of a framebuffer that is covered.
pub fn covered(path: &Path) -> DeviceError {
    DeviceError::new(format!(
        "{} is not on the screen, as a desktop or another DRM program has taken the display; stop it, or boot \
         to the console with `sudo systemctl set-default multi-user.target`",
        path.display()
    ))
}

/// An open framebuffer.
pub struct Device {
    file: File,
    path: PathBuf,
}

impl Device {
    /// Opens it without changing or claiming anything.
    pub fn open(path: &Path) -> Result<Self> {
        Ok(Self { file: Node::Framebuffer.open(path)?, path: path.to_owned() })
    }

    /// linuxfb reads the mode only when it opens a device, so each look needs a new handle.
    fn handle(&self) -> io::Result<linuxfb::Framebuffer> {
        linuxfb::Framebuffer::new(format!("/proc/self/fd/{}", self.file.as_raw_fd())).map_err(|error| {
            let from_ioctl = || io::Error::from_raw_os_error(error.fb.map_or(libc::EIO, |fb| fb.errno));
            error.io.unwrap_or_else(from_ioctl)
        })
    }

    /// The mode and the panning as they are now, if a pixel has whole bytes.
    pub fn layout(&self) -> Result<FramebufferLayout> {
        Some(self.any_layout()?).filter(|layout| layout.bytes_per_pixel > 0).ok_or_else(|| self.not_packed())
    }

    fn not_packed(&self) -> DeviceError {
        DeviceError::new(format!(
            "{} is not a framebuffer of packed 8, 16, 24 or 32-bit pixels; change its mode with fbset",
            self.path.display()
        ))
    }

    /// Whether a desktop or another program drives the screen through DRM, so that this memory is not shown.
    pub fn is_covered(&self) -> bool {
        sys::wait_for_vertical_sync(&self.file).is_err_and(|error| error.raw_os_error() == Some(libc::EBUSY))
    }

    /// The same as `layout`, with one bit a pixel allowed too.
    pub fn any_layout(&self) -> Result<FramebufferLayout> {
        let explain = |error| Node::Framebuffer.explain(&self.path, &error);
        let handle = self.handle().map_err(explain)?;
        let stride = sys::framebuffer_stride(&self.file).map_err(explain)?;
        let ((width, height), (left, top)) = (handle.get_size(), handle.get_offset());
        let bytes_per_pixel = handle.get_bytes_per_pixel() as usize;
        let colors = handle.get_pixel_layout();
        let bits_per_pixel =
            if bytes_per_pixel == 0 { colors.red.length as usize } else { 8 * bytes_per_pixel };
        if ![1, 8, 16, 24, 32].contains(&bits_per_pixel)
            || stride < (width as usize).saturating_mul(bits_per_pixel).div_ceil(8)
            || width == 0
            || height == 0
        {
            return Err(self.not_packed());
        }
        Ok(FramebufferLayout {
            width: width as usize,
            height: height as usize,
            bytes_per_pixel,
            stride,
            origin: top as usize * stride + left as usize * bytes_per_pixel,
            channels: [colors.red, colors.green, colors.blue]
                .map(|c| Channel { offset: c.offset, length: c.length }),
        })
    }

    /// The palette of an 8-bit mode, as 0xRRGGBB.
    pub fn palette(&self) -> Result<[u32; 256]> {
        let tables =
            sys::framebuffer_palette(&self.file).map_err(|e| Node::Framebuffer.explain(&self.path, &e))?;
        Ok(std::array::from_fn(|index| {
            tables.iter().fold(0, |rgb, table| rgb << 8 | u32::from(table[index] >> 8))
        }))
    }

    /// Fills `bytes` from `offset`.
    pub fn read(&self, offset: usize, bytes: &mut [u8]) -> Result<()> {
        self.file.read_exact_at(bytes, offset as u64).map_err(|e| Node::Framebuffer.explain(&self.path, &e))
    }
}

pub(super) struct Output {
    device: Device,
    _console: Option<HiddenConsole>,
}

impl Output {
    pub(super) fn open(path: &Path, console: Console) -> Result<Self> {
        let device = Device { file: Node::Framebuffer.claim(path, 0)?, path: path.to_owned() };
        let console = (console == Console::Hidden).then(|| HiddenConsole::hide(&device.file, path)).flatten();
        Ok(Self { device, _console: console })
    }
}

impl Framebuffer for Output {
    fn layout(&self) -> Result<FramebufferLayout> {
        self.device.any_layout()
    }

    fn unblank(&mut self) {
        // This starts the dot clock. A driver that cannot blank refuses it, and is scanning already.
        let _ = self.device.handle().map(|handle| handle.blank(linuxfb::BlankingLevel::Unblank));
    }

    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
        self.device
            .file
            .write_all_at(bytes, offset as u64)
            .map_err(|error| write_failed(&self.device.path, &error))
    }
}
