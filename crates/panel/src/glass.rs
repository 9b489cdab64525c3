//! The size of a glass, where it lies in its chip's RAM, and which way up it is.

use lcdd_base::table::{Field, Result, Table};
use lcdd_draw::canvas::Size;

use crate::modules::Lineage;

/// The keys of [`Glass::read`] beside `size`.
pub const KEYS: [&str; 2] = ["offset", "mounted"];

/// A glass on its chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glass {
    /// In pixels or cells, as the chip addresses it.
    pub size: Size,
    /// The RAM column and row of its first pixel.
    pub offset: [usize; 2],
    /// Quarter turns by which an upright picture lies clockwise on it.
    pub mounted: u32,
}

fn read_size(field: &Field) -> Result<Size> {
    field.dimensions().map(|[width, height]| Size { width, height })
}

fn list(sizes: &[Size]) -> String {
    sizes.iter().map(Size::to_string).collect::<Vec<_>>().join(", ")
}

impl Glass {
    /// One that fills its chip, and is upright.
    pub fn plain(size: Size) -> Self {
        Self { size, offset: [0, 0], mounted: 0 }
    }

    /// The size of an upright picture.
    pub fn upright(self) -> Size {
        self.size.turned(self.mounted)
    }

    /// Whether all of `other` lies within it in the chip's RAM.
    pub fn covers(self, other: Self) -> bool {
        let ends = |glass: Self| [glass.offset[0] + glass.size.width, glass.offset[1] + glass.size.height];
        (0..2).all(|axis| self.offset[axis] <= other.offset[axis] && ends(other)[axis] <= ends(self)[axis])
    }

    /// Reads `size`, on a module that is made in one size only.
    pub fn read_fixed(table: &mut Table, only: Size) -> Result<Self> {
        table.optional("size", |field| match read_size(field)? {
            size if size == only => Ok(()),
            _ => Err(field.wrong(format!("\"{only}\", the only size of this module"))),
        })?;
        Ok(Self::plain(only))
    }

    /// Reads `size`, `offset` and `mounted`, for a chip with `ram` pixels.
    pub fn read(table: &mut Table, lineage: &Lineage, ram: Size) -> Result<Self> {
        let field = table.require("size", "the glass's width and height, such as \"240x320\"")?;
        let upright = read_size(&field)?;
        let is_known = |size: Size| lineage.sizes.contains(&size);
        // People write the size of a portrait glass as they hold it.
        let usual = if !is_known(upright) && is_known(upright.transposed()) { 90 } else { 0 };
        let mounted =
            table.optional("mounted", |field| field.number_among(&[0, 90, 180, 270]))?.unwrap_or(usual) / 90;
        let size = upright.turned(mounted);
        let offset = match table.take("offset") {
            Some(offset) => offset.array(|part| part.number(0..=4096).map(|part| part as usize))?,
            None if is_known(upright) || is_known(size) || lineage.sizes.is_empty() => [0, 0],
            None => {
                return Err(field.wrong(format!(
                    "one of the {}'s sizes: {}; any other needs `offset = [x, y]` too",
                    lineage.module(),
                    list(&lineage.sizes)
                )));
            }
        };
        if offset[0] + size.width > ram.width || offset[1] + size.height > ram.height {
            return Err(field.place.error(format!(
                "a {size} glass at the offset {offset:?} does not fit the chip's {ram}; the {}'s sizes are {}",
                lineage.module(),
                if lineage.sizes.is_empty() { "any within that".to_owned() } else { list(&lineage.sizes) }
            )));
        }
        Ok(Self { size, offset, mounted })
    }

    /// Refuses a glass whose columns do not start and end at a multiple of `pixels`.
    pub fn require_columns_of(self, pixels: usize, table: &Table) -> Result<Self> {
        for (key, value) in [("size", self.size.width), ("offset", self.offset[0])] {
            if value % pixels != 0 {
                let message =
                    format!("{value} is not a multiple of {pixels}, the pixels in a column of this chip");
                return Err(table.place_of(key).error(message));
            }
        }
        Ok(self)
    }
}
