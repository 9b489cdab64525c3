//! Any panel that has a kernel driver, through its /dev/fbN.

mod driver;

use std::path::PathBuf;
use std::sync::Arc;

use lcdd_base::table::{self, Field, Table};
use lcdd_draw::Depth;
use lcdd_draw::canvas::Size;
use lcdd_draw::canvas::color::Color;
use lcdd_wire::port::linux::framebuffer::Device;
use lcdd_wire::port::{Console, DeviceError, FramebufferLayout, Host, Result};

use crate::controller::{PixelMemory, read_console};
use crate::convert::{ColorConverter, Converter, GrayConverter, Packing};
use crate::family::{Entry, Family, FamilyConfig, Offer, Parts};
use crate::glass::Glass;
use crate::hardware::Hardware;
use crate::link::{Attachment, BusKind, Link};
use crate::modules::Lineage;
use crate::resource::{Claim, Resource};
use crate::wiring::WiringGuide;
use driver::KernelPanel;

pub(super) const FAMILY: Entry = Entry {
    chips: &["framebuffer"],
    keys: &["framebuffer", "hide_console"],
    offer: |_| Offer::of(&[ATTACHMENT]),
    read,
};

const ATTACHMENT: Attachment = Attachment::on(BusKind::Kernel);
/// The size of one that is not there, unless `size` gives it.
const GUESS: Size = Size { width: 320, height: 240 };

/// A kernel's panel.
#[derive(Debug, PartialEq, Eq)]
pub struct Settings {
    device: PathBuf,
    is_monochrome: bool,
    is_guessed: bool,
    is_bgr: bool,
    console: Console,
}

fn read(_: usize, table: &mut Table, _: &Lineage) -> table::Result<FamilyConfig> {
    let device =
        table.require("framebuffer", "the device, such as \"/dev/fb1\"; /proc/fb lists them")?.path()?;
    // Asking for the mode disturbs nothing. Any failure is reported when the display starts.
    let layout = Device::open(&device).and_then(|device| device.any_layout()).ok();
    let given = table.optional("size", Field::dimensions)?.map(|[width, height]| Size { width, height });
    let size = given.or(layout.map(|layout| Size { width: layout.width, height: layout.height }));
    let settings = Settings {
        device,
        is_monochrome: layout.is_some_and(|layout| layout.bytes_per_pixel == 0),
        is_guessed: layout.is_none(),
        is_bgr: table.flag("bgr")?,
        console: read_console(table)?,
    };
    let link = Link::read(table, &[ATTACHMENT])?;
    Ok(FamilyConfig { family: Arc::new(settings), glass: Glass::plain(size.unwrap_or(GUESS)), link })
}

impl Settings {
    /// The framebuffer that is assumed where there is no device to ask.
    pub fn usual_layout(&self, hardware: &Hardware) -> FramebufferLayout {
        let Size { width, height } = hardware.glass.size;
        FramebufferLayout::xrgb8888(width, height)
    }

    fn converter_for(&self, hardware: &Hardware, mut layout: FramebufferLayout) -> Converter {
        let size = hardware.glass.size;
        if self.is_monochrome {
            return Converter::Gray(GrayConverter::new(size, Packing::Bits, &[0, 255], hardware.drive()));
        }
        if self.is_bgr {
            layout.channels.reverse();
        }
        Converter::Color(ColorConverter::new(size, &layout, [8; 3]))
    }

    fn check(&self, layout: &FramebufferLayout, size: Size) -> Result<()> {
        let path = self.device.display();
        let found = Size { width: layout.width, height: layout.height };
        let is_monochrome = layout.bytes_per_pixel == 0;
        if found.width < size.width || found.height < size.height {
            Err(DeviceError::new(format!(
                "{path} is {found}, less than the display's {size}; correct `size`, or reload lcdd"
            )))
        } else if is_monochrome != self.is_monochrome {
            Err(DeviceError::new(format!("{path} has changed its depth; reload lcdd")))
        } else if !is_monochrome && !layout.is_true_color() {
            Err(DeviceError::new(format!(
                "{path} has a palette; give it 16, 24 or 32 bits a pixel with fbset"
            )))
        } else {
            Ok(())
        }
    }
}

impl Family for Settings {
    fn depth(&self) -> Depth {
        if self.is_monochrome { Depth::Monochrome } else { Depth::Color { unlit: Color::BLACK } }
    }

    fn open(&self, hardware: &Hardware, host: &dyn Host) -> Result<Parts> {
        let size = hardware.glass.size;
        let framebuffer = host.framebuffer(&self.device, self.console)?;
        let layout = framebuffer.layout()?;
        self.check(&layout, size)?;
        let memory = PixelMemory::new(framebuffer, layout, size.width);
        let converter = self.converter_for(hardware, layout);
        let mask = if hardware.is_inverted && !self.is_monochrome { 0xFF } else { 0 };
        Ok(Parts { controller: Box::new(KernelPanel::new(memory, mask)), converter })
    }

    fn converter(&self, hardware: &Hardware) -> Converter {
        self.converter_for(hardware, self.usual_layout(hardware))
    }

    fn wiring(&self, guide: &mut WiringGuide<'_>) {
        guide.row("-", "all", format!("the pins that the overlay behind {} names", self.device.display()));
    }

    fn claims(&self, _: &Link) -> Vec<Claim> {
        vec![Resource::Framebuffer(self.device.clone()).claimed_by("framebuffer")]
    }

    fn awaits_device(&self) -> bool {
        self.is_guessed
    }

    fn examine(&self, hardware: &Hardware) -> Result<Option<String>> {
        self.check(&Device::open(&self.device)?.any_layout()?, hardware.glass.size).map(|()| None)
    }
}
