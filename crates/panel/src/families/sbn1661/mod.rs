//! Two SBN1661G (SED1520) side by side, as on the WG12232A.

mod driver;

use std::sync::Arc;

use lcdd_base::table::{self, Field, Table};
use lcdd_draw::Depth;
use lcdd_draw::canvas::Size;
use lcdd_wire::port::{Host, Result};

use crate::convert::{Converter, GrayConverter, Packing};
use crate::family::{Entry, Family, FamilyConfig, Offer, Parts};
use crate::glass::Glass;
use crate::hardware::Hardware;
use crate::link::{Attachment, BusKind, Link, Role};
use crate::modules::Lineage;
use crate::wiring::{GROUND, LOW_SUPPLY, NOTHING, RESET_CIRCUIT, WiringGuide};
use driver::Sbn1661;

pub(super) const FAMILY: Entry =
    Entry { chips: &["SBN1661"], keys: &["mirrored"], offer: |_| Offer::of(&[ATTACHMENT]), read };

const SIZE: Size = Size { width: 122, height: 32 };
const ATTACHMENT: Attachment = Attachment {
    required: &[Role::A0, Role::Cs1, Role::Cs2],
    optional: &[Role::Reset, Role::Rw],
    data_widths: &[8],
    ..Attachment::on(BusKind::Parallel)
};

/// The two chips.
#[derive(Debug, PartialEq, Eq)]
pub struct Settings {
    /// Which halves are wired from the far end.
    pub mirrored: [bool; 2],
}

fn read(_: usize, table: &mut Table, _: &Lineage) -> table::Result<FamilyConfig> {
    let mirrored = table.take("mirrored").map_or(Ok([false; 2]), |field| field.array(Field::boolean))?;
    let link = Link::read(table, &[ATTACHMENT])?;
    link.warn_without_reset(table, "RES");
    Ok(FamilyConfig { family: Arc::new(Settings { mirrored }), glass: Glass::read_fixed(table, SIZE)?, link })
}

impl Family for Settings {
    fn depth(&self) -> Depth {
        Depth::Monochrome
    }

    fn open(&self, hardware: &Hardware, host: &dyn Host) -> Result<Parts> {
        let link = &hardware.link;
        let mut reset = link.open_reset(host)?;
        if let Some(line) = &mut reset {
            host.float_lines(link.gpiochip.as_deref(), &link.data_lines())?;
            driver::reset(line)?;
        }
        Ok(Parts {
            controller: Box::new(Sbn1661::new(link.open(host, driver::TIMING)?, reset, self.mirrored)),
            converter: self.converter(hardware),
        })
    }

    fn converter(&self, hardware: &Hardware) -> Converter {
        Converter::Gray(GrayConverter::new(SIZE, Packing::Pages, &[0, 255], hardware.drive()))
    }

    fn wiring(&self, guide: &mut WiringGuide<'_>) {
        guide.row(1, "VSS", GROUND);
        guide.row(2, "VDD", LOW_SUPPLY);
        guide.row(3, "VO", "the wiper of a 10 to 20 kΩ potentiometer between VDD and VEE");
        guide.signal(4, "A0", &[Role::A0], NOTHING);
        guide.signal(5, "CS1", &[Role::Cs1], NOTHING);
        guide.signal(6, "CS2", &[Role::Cs2], NOTHING);
        guide.signal(9, "R/W", &[Role::Rw], GROUND);
        for bit in 0..8 {
            guide.signal(10 + bit, format!("DB{bit}"), &[Role::Data(bit)], NOTHING);
        }
        guide.signal(18, "RES", &[Role::Reset], RESET_CIRCUIT);
        guide.row(19, "VEE", "the potentiometer");
        guide.trap("Give RES a pull-up. VEE is a negative voltage: keep it away from the Pi.");
    }
}
