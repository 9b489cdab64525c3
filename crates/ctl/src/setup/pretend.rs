//! `--simulate`: a machine with one simulated module, which may differ from every guess.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use image::{DynamicImage, GrayImage, ImageFormat, Luma, Rgb, RgbImage};
use lcdd_base::folder::file_name;
use lcdd_base::table::files::{self, Source};
use lcdd_base::table::{self, Field};
use lcdd_config::Entry;
use lcdd_config::display::DisplayConfig;
use lcdd_draw::canvas::color::Color;
use lcdd_harness::harness;
use lcdd_panel::modules::Catalogue;
use lcdd_panel::orientation::turned;
use lcdd_panel::resource::Resource;
use lcdd_sim::{Appearance, Cell, Companion, Simulator};
use lcdd_wire::port::linux::Missing;
use lcdd_wire::port::{self, DeviceError, Host};
use lcdd_wire::probe::{Presence, Probe};

use super::dialogue::say;
use super::machine::Machine;
use crate::render::Block;
use crate::{Cause, Failure, Result, remark};

const COLUMNS: u32 = 78;
const SEED: u64 = 1;

pub struct Pretend {
    wired: DisplayConfig,
    simulator: Simulator,
    /// Parts of the names of the device nodes that are missing: `i2c`, `spi`.
    buses_off: Vec<String>,
    kernel_holds: Vec<u16>,
    /// The kernel driver that has the SPI bus in place of spidev.
    spi_driver: Option<String>,
    /// Whether the I2C adapter can send an address alone.
    has_empty_writes: bool,
    hat_name: Option<String>,
    glass_file: Option<PathBuf>,
}

impl Pretend {
    pub fn new(keys: &str, glass_file: Option<PathBuf>, catalogue: &Catalogue) -> table::Result<Self> {
        let mut table = files::merge(&[Source { name: "--simulate".to_owned(), text: keys.to_owned() }])?;
        let mut items = |key: &str| table.take(key).map_or_else(Vec::new, Field::items);
        let buses_off = items("buses_off").iter().map(Field::text).collect::<table::Result<_>>()?;
        let kernel_holds = items("kernel_holds").iter().map(Field::address).collect::<table::Result<_>>()?;
        let spi_driver = table.optional("spi_driver", Field::text)?;
        let has_empty_writes = table.optional("empty_writes", Field::boolean)?.unwrap_or(true);
        let hat_name = table.optional("hat_name", Field::text)?;
        let wired = Entry::read("wired".to_owned(), &mut table, catalogue)?.display;
        let harness = harness(&wired.panel).map_err(|error| table.place.error(error))?;
        let simulator = Simulator::new(harness, SEED);
        Ok(Self {
            wired,
            simulator,
            buses_off,
            kernel_holds,
            spi_driver,
            has_empty_writes,
            hat_name,
            glass_file,
        })
    }

    /// Which pixel of the glass a person sees at a place, if it is mounted as its `rotation` and flips make up for.
    fn seen_at(&self, x: u32, y: u32) -> usize {
        let hardware = &self.wired.panel.hardware;
        let size = self.wired.panel.size();
        let (x, y) = turned((x as usize, y as usize), self.wired.size(), self.wired.quarter_turns);
        let x = if hardware.flips_x { size.width - 1 - x } else { x };
        let y = if hardware.flips_y { size.height - 1 - y } else { y };
        y * size.width + x
    }

    fn show_cells(&self, cells: &[Cell]) -> std::io::Result<()> {
        let letter = |cell: &Cell| if let Cell::Rom(letter) = cell { *letter } else { '▒' };
        let rows: Vec<String> =
            cells.chunks(self.wired.size().width).map(|row| row.iter().map(letter).collect()).collect();
        match &self.glass_file {
            Some(path) => return std::fs::write(path, rows.join("\n") + "\n"),
            None => print(Block::of_text(&rows)),
        }
        Ok(())
    }

    fn show_pixels(&self, picture: &DynamicImage) -> std::io::Result<()> {
        match &self.glass_file {
            Some(path) => {
                return picture.save_with_format(path, ImageFormat::Png).map_err(std::io::Error::other);
            }
            None => print(Block::of_picture(picture, COLUMNS, std::env::var_os("NO_COLOR").is_none())),
        }
        Ok(())
    }
}

fn print(block: Block) {
    remark(&block.framed("simulated").lines.join("\n"));
}

impl Machine for Pretend {
    fn missing(&self, device: &Path) -> Option<Missing> {
        let name = file_name(device);
        if self.buses_off.iter().any(|bus| name.starts_with(bus)) {
            // A sysfs with nothing in it.
            return Some(Missing::by_sysfs(Path::new("/dev/null"), device));
        }
        if name.starts_with("spidev") { self.spi_driver.clone().map(Missing::TakenBy) } else { None }
    }

    fn probe(&self, device: &Path, address: u16) -> port::Result<Presence> {
        if self.kernel_holds.contains(&address) {
            return Err(DeviceError::new(format!(
                "simulated address {address:#04x}: held by a kernel driver"
            )));
        }
        let place = Resource::I2c(device.to_owned(), address);
        let is_there = self.wired.panel.claims().iter().any(|claim| claim.resource == place);
        let can_be_read = Companion::at(address).is_none_or(Companion::can_be_read);
        Ok(Presence::at(address, |probe| match probe {
            Probe::EmptyWrite if !self.has_empty_writes => Presence::Unknown,
            Probe::Read if !can_be_read => Presence::Absent,
            _ if is_there => Presence::Present,
            _ => Presence::Absent,
        }))
    }

    fn hat_name(&self) -> Option<String> {
        self.hat_name.clone()
    }

    fn is_held(&self, _: &Resource) -> bool {
        false
    }

    fn host(&self, _: &str) -> Arc<dyn Host> {
        Arc::new(self.simulator.clone())
    }

    fn show_glass(&self) -> Result<()> {
        let (width, height) = (self.wired.size().width as u32, self.wired.size().height as u32);
        let lit = if self.wired.panel.hardware.is_negative { 0 } else { u8::MAX };
        let glass = self.simulator.board().glass();
        let shown = match glass {
            Appearance::Cells(cells) => self.show_cells(&cells),
            Appearance::Drive(drives) => {
                let pixel = |x, y| Luma([drives.get(self.seen_at(x, y)).unwrap_or(&0) ^ lit]);
                self.show_pixels(&GrayImage::from_fn(width, height, pixel).into())
            }
            Appearance::Colors(colors) => {
                let pixel = |x, y| Rgb(Color(*colors.get(self.seen_at(x, y)).unwrap_or(&0)).rgb());
                self.show_pixels(&RgbImage::from_fn(width, height, pixel).into())
            }
        };
        shown.map_err(|error| Failure(Cause::Refused, format!("cannot write the file of --glass: {error}")))
    }
}

impl Drop for Pretend {
    fn drop(&mut self) {
        say(&format!(
            "The simulated module's devices were called {} times.",
            self.simulator.board().tally().calls
        ));
    }
}
