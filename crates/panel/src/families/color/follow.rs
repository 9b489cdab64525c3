//! A start sequence for the kernel's panel-mipi-dbi also says how the picture lies on the glass.
//!
//! The kernel sends it unchanged, and takes the size and the offset as addresses in the orientation
//! that it leaves. lcdd does the same, unless the display's own keys have set the orientation.

use lcdd_base::table::{Field, Result, Table};
use lcdd_draw::canvas::Size;

use super::commands::*;
use super::init::Init;

/// The bits of `MEMORY_ACCESS` that move pixels. The lowest two are flips on some chips.
const MOVES_PIXELS: u8 = 0xE3;

/// The modes in which a start sequence leaves its chip, and so those that are right for its glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InitModes {
    /// The parameter of `MEMORY_ACCESS`, for pixels that are sent red first.
    pub access: u8,
    /// Whether the chip inverts.
    pub is_inverted: bool,
}

impl InitModes {
    /// `is_blue_first` says that `init` was written for pixels in that order.
    pub(super) fn of(init: &Init, is_blue_first: bool) -> Self {
        let access = init.memory_access().unwrap_or(0);
        Self {
            access: if is_blue_first { access ^ BGR } else { access },
            is_inverted: init.inverts().unwrap_or(false),
        }
    }
}

/// Whether `key` is given, as anything but 0 or false. Those who read the key refuse a wrong value.
fn is_set(table: &Table, key: &str) -> bool {
    table.peek(key).is_some_and(|field| field.number_among(&[0]).is_err() && field.boolean() != Ok(false))
}

/// Why the display's keys cannot be meant on top of the orientation `access`, if they cannot.
fn objection(table: &Table, access: u8, ram: Option<Size>) -> Option<String> {
    let mut keys = ["mounted", "rotation", "flip_x", "flip_y"].into_iter().filter(|key| is_set(table, key));
    let [width, height] = table.peek("size")?.dimensions().ok()?;
    if access & EXCHANGE_AXES == 0 || width == height {
        return keys.next().map(|key| format!("`{key}` is given"));
    }
    let is_ram_wide = ram.is_some_and(|ram| ram.width > ram.height);
    if (width > height) == is_ram_wide {
        return Some(format!("that turns the glass on its side, and `size` is not \"{height}x{width}\""));
    }
    // The size lies across the chip's memory, which no flip and no half turn could have put right.
    let is_quarter_turn = table.peek("rotation").is_some_and(|field| field.number_among(&[90, 270]).is_ok());
    keys.find(|&key| key == "mounted" || key == "rotation" && is_quarter_turn)
        .map(|key| format!("`{key}` is given"))
}

/// Reads `follow_init`, or else decides whether `init` sets the orientation. `ram` is the chip's, if given.
pub(super) fn is_followed(table: &mut Table, init: &Init, ram: Option<Size>) -> Result<bool> {
    match table.optional("follow_init", Field::boolean)? {
        Some(true) if is_set(table, "mounted") => {
            return Err(table.place_of("follow_init").error("give `rotation` with it, and not `mounted`"));
        }
        Some(follows) => return Ok(follows),
        None => {}
    }
    let access = init.memory_access().unwrap_or(0);
    let Some(objection) = objection(table, access, ram) else { return Ok(true) };
    if access & MOVES_PIXELS != 0 {
        table.warnings.push(init.field.place.warning(format!(
            "its orientation, `command 0x36 {access:#04X}`, is not used, as {objection}. Give \
             `follow_init = true` to use it all the same, or `follow_init = false` if the picture is right"
        )));
    }
    Ok(false)
}
