//! Keeps the kernel's text console off a framebuffer.

use std::fs::File;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use lcdd_base::folder::entries;
use linuxfb::{TerminalMode, set_terminal_mode};

use super::sys;

/// The console comes back when this is dropped.
pub(super) enum HiddenConsole {
    /// Through the sysfs `bind` file, which needs only a file permission.
    Unbound(PathBuf),
    /// Through KD_GRAPHICS, which needs CAP_SYS_TTY_CONFIG.
    GraphicsMode(File),
}

fn fbcon_switch() -> Option<PathBuf> {
    let reads =
        |path: PathBuf, text: &str| std::fs::read_to_string(path).is_ok_and(|found| found.contains(text));
    let consoles = entries("/sys/class/vtconsole");
    let fbcon = consoles.iter().find(|console| reads(console.join("name"), "frame buffer"))?;
    reads(fbcon.join("bind"), "1").then(|| fbcon.join("bind"))
}

impl HiddenConsole {
    /// Does nothing if the console is elsewhere, and warns if it cannot be moved.
    pub(super) fn hide(framebuffer: &File, path: &Path) -> Option<Self> {
        let number = rustix::fs::minor(framebuffer.metadata().ok()?.rdev());
        if sys::console_framebuffer(framebuffer).ok()? != Some(number) {
            return None;
        }
        let switch = fbcon_switch()?;
        let Err(error) = std::fs::write(&switch, "0") else {
            return Some(Self::Unbound(switch));
        };
        let terminal = File::options().write(true).custom_flags(libc::O_NOCTTY).open("/dev/tty0").ok();
        let hidden = terminal.filter(|terminal| set_terminal_mode(terminal, TerminalMode::Graphics).is_ok());
        if hidden.is_none() {
            tracing::warn!(
                "the text console still draws on {}: {}: {error}; add fbcon=map:9 to cmdline.txt",
                path.display(),
                switch.display()
            );
        }
        hidden.map(Self::GraphicsMode)
    }
}

impl Drop for HiddenConsole {
    fn drop(&mut self) {
        let restored = match self {
            Self::Unbound(switch) => std::fs::write(switch, "1").is_ok(),
            Self::GraphicsMode(terminal) => set_terminal_mode(terminal, TerminalMode::Text).is_ok(),
        };
        if !restored {
            tracing::warn!("could not bring the text console back");
        }
    }
}
