//! Which simulated module stands in for a panel.

use lcdd_draw::canvas::Size;
use lcdd_panel::Panel;
use lcdd_panel::families::{self, color, framebuffer, sbn1661, st7586, wintek};
use lcdd_panel::hardware::Hardware;
use lcdd_panel::link::BusKind;
use lcdd_panel::wiring::ChipSelect;
use lcdd_sim::{Harness, Interface, Model, Product};
use lcdd_wire::port::{DeviceError, Result};

use crate::character;
use crate::wires::wire_up;

/// The simulator's own product for a module on `chip`. It learns the offset only of a glass that
/// it does not list, so that a wrong one shows as a shifted picture.
fn product(hardware: &Hardware, chip: &str) -> Option<Product> {
    let glass = hardware.glass;
    let sides = |size: Size| [size.width, size.height];
    let names = || hardware.lineage.names.iter().map(String::as_str).chain([chip]);
    let turned = |product: Product| product.turned(glass.mounted as u8);
    let listed = |name| {
        Product::named(name, sides(glass.upright()))
            .or_else(|| Product::named(name, sides(glass.size)).map(turned))
    };
    let unlisted = |name| Product::unlisted(name, sides(glass.size), glass.offset).map(turned);
    names().find_map(listed).or_else(|| names().find_map(unlisted))
}

fn color_product(settings: &color::Settings, hardware: &Hardware) -> Option<Product> {
    let glass = hardware.glass;
    let mut product = match settings.followed {
        Some(color::InitModes { access, is_inverted }) => {
            Product::upright_at(access, is_inverted, [glass.size.width, glass.size.height], glass.offset)
        }
        // The ST7735 is the plainest: upright at MADCTL 00, and neither inverted nor BGR.
        None => product(hardware, settings.chip_name().unwrap_or("ST7735"))?,
    };
    if settings.chip_select == ChipSelect::Absent {
        product = product.without_chip_select();
    }
    if settings.has_users_init {
        product = product.taking_any_command();
    }
    Some(product)
}

fn st7586_interface(bus: BusKind) -> Interface {
    match bus {
        BusKind::Intel => Interface::Intel,
        BusKind::Motorola => Interface::Motorola,
        BusKind::Spi3 => Interface::ThreeLine,
        _ => Interface::FourLine,
    }
}

fn pixel_model(panel: &Panel) -> Option<Model> {
    let hardware = &panel.hardware;
    if let Some(chip) = panel.family.plain_chip() {
        product(hardware, chip).map(Model::Panel)
    } else if let Some(settings) = panel.family_as::<color::Settings>() {
        color_product(settings, hardware).map(Model::Panel)
    } else if let Some(settings) = panel.family_as::<sbn1661::Settings>() {
        Some(Model::Wg12232a(settings.mirrored))
    } else if panel.family_as::<st7586::Settings>().is_some() {
        Some(Model::Wo24064b(st7586_interface(hardware.link.bus)))
    } else if let Some(settings) = panel.family_as::<wintek::Settings>() {
        Some(Model::WmF3224v4(settings.usual_layout()))
    } else {
        let settings = panel.family_as::<framebuffer::Settings>()?;
        Some(Model::Framebuffer(settings.usual_layout(hardware)))
    }
}

/// The simulated module that stands in for `panel`, on its wires.
pub fn harness(panel: &Panel) -> Result<Harness> {
    if let Some(settings) = panel.family_as::<families::character::Settings>() {
        return Ok(character::harness(settings, &panel.hardware));
    }
    match pixel_model(panel) {
        Some(model) => Ok(wire_up(&panel.hardware, model)),
        None => Err(DeviceError::new(format!("there is no simulator of a {}", panel.module()))),
    }
}
