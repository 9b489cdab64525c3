//! The one trait through which the rest of lcdd reaches a family of controllers.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use lcdd_base::table::{self, Table};
use lcdd_draw::Depth;
use lcdd_wire::bus::backpack::BitMap;
use lcdd_wire::port::{Host, Result};

use crate::abilities::Refresh;
use crate::controller::Controller;
use crate::convert::Converter;
use crate::glass::Glass;
use crate::hardware::Hardware;
use crate::link::{Attachment, Link};
use crate::modules::Lineage;
use crate::resource::Claim;
use crate::wiring::WiringGuide;

/// A panel with its devices open.
pub struct Parts {
    /// The chip's driver.
    pub controller: Box<dyn Controller>,
    /// From a canvas to the frames that it takes.
    pub converter: Converter,
}

/// Equality behind `dyn`, by which a reload tells whether a display has changed.
pub trait Comparable: Any {
    /// Whether `other` is of the same type, and equal.
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<T: Any + PartialEq> Comparable for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

/// A family's own settings for one panel, and all that follows from them.
pub trait Family: Comparable + Debug + Send + Sync {
    /// What the panel can show.
    fn depth(&self) -> Depth;

    /// Takes the devices. The panel is not started yet.
    fn open(&self, hardware: &Hardware, host: &dyn Host) -> Result<Parts>;

    /// From a canvas to the frames that it takes, with no device open.
    fn converter(&self, hardware: &Hardware) -> Converter;

    /// Adds the module's pins to `guide`, and its worst trap.
    fn wiring(&self, guide: &mut WiringGuide<'_>);

    /// The name of its chip, if that and the glass are all that tell one module of the family from another.
    fn plain_chip(&self) -> Option<&'static str> {
        None
    }

    /// How long a frame takes to show. A slow chip's controller tells when it is busy.
    fn refresh(&self) -> Refresh {
        Refresh::Immediate
    }

    /// Whether its picture stays while it is off.
    fn keeps_picture(&self) -> bool {
        false
    }

    /// Whether software sets its contrast.
    fn has_contrast(&self) -> bool {
        false
    }

    /// Whether its chip turns the picture as the glass is mounted, so that frames are to be upright.
    fn turns_itself(&self) -> bool {
        false
    }

    /// The wiring of its backpack, which may carry a backlight and keys.
    fn backpack(&self) -> Option<&BitMap> {
        None
    }

    /// The devices that it takes beside those of its link.
    fn claims(&self, _link: &Link) -> Vec<Claim> {
        Vec::new()
    }

    /// Whether its size is a guess, as the device that would tell was not there.
    fn awaits_device(&self) -> bool {
        false
    }

    /// Looks at those devices for `doctor`, without disturbing them. Returns anything worth knowing.
    fn examine(&self, _hardware: &Hardware) -> Result<Option<String>> {
        Ok(None)
    }
}

impl PartialEq for dyn Family {
    fn eq(&self, other: &Self) -> bool {
        self.equals(other as &dyn Any)
    }
}

/// What a family makes of a display's table.
pub struct FamilyConfig {
    /// Its own settings.
    pub family: Arc<dyn Family>,
    /// The glass.
    pub glass: Glass,
    /// The wires.
    pub link: Link,
}

/// What a person must choose before a chip can be used.
pub struct Offer {
    /// The ways to attach it.
    pub attachments: Vec<Attachment>,
    /// The other keys that a module may leave open, each with a likely value in TOML.
    pub examples: &'static [(&'static str, &'static str)],
}

impl Offer {
    /// Nothing but how it is attached.
    pub fn of(attachments: &[Attachment]) -> Self {
        Self { attachments: attachments.to_vec(), examples: &[] }
    }
}

/// A family's line in the list.
pub struct Entry {
    /// The values of `chip` that it serves.
    pub chips: &'static [&'static str],
    /// The keys that `read` may ask for, beside those of any panel.
    pub keys: &'static [&'static str],
    /// What there is to choose for the chip at a position in `chips`.
    pub offer: fn(usize) -> Offer,
    /// Reads a display's table, given the position of its chip in `chips`.
    pub read: fn(usize, &mut Table, &Lineage) -> table::Result<FamilyConfig>,
}
