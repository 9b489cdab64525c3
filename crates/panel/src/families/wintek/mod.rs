//! Wintek's WM-F3224V4: a TFT that is set up over a serial link, and fed by the Pi's video output.

mod driver;
mod wiring;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lcdd_base::table::{self, Table};
use lcdd_draw::Depth;
use lcdd_draw::canvas::Size;
use lcdd_draw::canvas::color::Color;
use lcdd_wire::port::linux::framebuffer::Device;
use lcdd_wire::port::{Console, DeviceError, FramebufferLayout, Host, Result};

use crate::controller::{PixelMemory, read_console};
use crate::convert::{ColorConverter, Converter};
use crate::family::{Entry, Family, FamilyConfig, Offer, Parts};
use crate::glass::Glass;
use crate::hardware::Hardware;
use crate::link::{Attachment, BusKind, Link, Role};
use crate::modules::Lineage;
use crate::resource::{Claim, Resource};
use crate::wiring::WiringGuide;
use driver::{Modes, Wintek};

pub(super) const FAMILY: Entry = Entry {
    chips: &["Wintek"],
    keys: &["framebuffer", "color_bits", "hide_console"],
    offer: |_| Offer { examples: &[("framebuffer", "\"/dev/fb0\"")], ..Offer::of(&[ATTACHMENT]) },
    read,
};

const SIZE: Size = Size { width: 320, height: 240 };
/// Its usual 1 MHz is ample, as only a few dozen registers go this way, and through level shifters.
const ATTACHMENT: Attachment =
    Attachment { optional: &[Role::Reset, Role::Cs, Role::Scl, Role::Sdi], ..Attachment::on(BusKind::Spi3) };

/// The TFT, and the framebuffer that feeds it.
#[derive(Debug, PartialEq, Eq)]
pub struct Settings {
    framebuffer: PathBuf,
    is_18_bit: bool,
    is_bgr: bool,
    console: Console,
}

fn read(_: usize, table: &mut Table, _: &Lineage) -> table::Result<FamilyConfig> {
    let settings = Settings {
        framebuffer: table
            .require("framebuffer", "the framebuffer of the DPI output, such as \"/dev/fb0\"")?
            .path()?,
        is_18_bit: table.optional("color_bits", |field| field.number_among(&[16, 18]))? == Some(18),
        is_bgr: table.flag("bgr")?,
        console: read_console(table)?,
    };
    let link = Link::read(table, &[ATTACHMENT])?;
    link.warn_without_reset(table, "RESET");
    Ok(FamilyConfig { family: Arc::new(settings), glass: Glass::read_fixed(table, SIZE)?, link })
}

/// Refuses a framebuffer that cannot feed the panel. A larger one can: a Pi 4 shares it with HDMI.
fn check_framebuffer(path: &Path, layout: &FramebufferLayout) -> Result<()> {
    let path = path.display();
    let Size { width, height } = SIZE;
    if layout.width < width || layout.height < height {
        return Err(DeviceError::new(format!(
            "{path} is {}x{}, but the panel is {width}x{height}; set hactive={width} and vactive={height} in config.txt, \
             or find the right framebuffer in /proc/fb",
            layout.width, layout.height
        )));
    }
    if !layout.is_true_color() {
        return Err(DeviceError::new(format!(
            "{path} has a palette or no colour; give it 16, 24 or 32 bits a pixel"
        )));
    }
    Ok(())
}

impl Settings {
    /// The framebuffer that is assumed where there is no device to ask: a Pi 5's, or an earlier model's.
    pub fn usual_layout(&self) -> FramebufferLayout {
        let layout = if self.is_18_bit { FramebufferLayout::xrgb8888 } else { FramebufferLayout::rgb565 };
        layout(SIZE.width, SIZE.height)
    }

    fn converter_for(&self, mut layout: FramebufferLayout) -> Converter {
        if self.is_bgr {
            layout.channels.reverse();
        }
        let bits = if self.is_18_bit { [6, 6, 6] } else { [5, 6, 5] };
        Converter::Color(ColorConverter::new(SIZE, &layout, bits))
    }
}

impl Family for Settings {
    fn depth(&self) -> Depth {
        Depth::Color { unlit: Color::WHITE }
    }

    fn open(&self, hardware: &Hardware, host: &dyn Host) -> Result<Parts> {
        let reset = hardware.link.open_reset(host)?;
        let framebuffer = host.framebuffer(&self.framebuffer, self.console)?;
        let layout = framebuffer.layout()?;
        check_framebuffer(&self.framebuffer, &layout)?;
        let memory = PixelMemory::new(framebuffer, layout, SIZE.width);
        let modes = Modes { is_18_bit: self.is_18_bit, is_inverted: hardware.is_inverted };
        Ok(Parts {
            controller: Box::new(Wintek::new(hardware.link.open_serial(host)?, reset, memory, modes)),
            converter: self.converter_for(layout),
        })
    }

    fn converter(&self, _: &Hardware) -> Converter {
        self.converter_for(self.usual_layout())
    }

    fn wiring(&self, guide: &mut WiringGuide<'_>) {
        wiring::add(guide);
    }

    fn claims(&self, _: &Link) -> Vec<Claim> {
        vec![Resource::Framebuffer(self.framebuffer.clone()).claimed_by("framebuffer")]
    }

    fn examine(&self, _: &Hardware) -> Result<Option<String>> {
        let layout = Device::open(&self.framebuffer)?.layout()?;
        check_framebuffer(&self.framebuffer, &layout)?;
        let size = Size { width: layout.width, height: layout.height };
        Ok((size != SIZE).then(|| {
            format!(
                "{} is {size}, larger than the {SIZE} panel; if it is HDMI's, find the DPI output's in /proc/fb",
                self.framebuffer.display()
            )
        }))
    }
}
