//! A kernel framebuffer that is kept equal to a frame, by writing the rows that changed.

use lcdd_base::table::{self, Field, Table};
use lcdd_draw::canvas::{Damage, Region};
use lcdd_wire::port::{Console, DeviceError, Framebuffer, FramebufferLayout, Result};

/// A framebuffer, and what it is known to hold.
pub struct PixelMemory {
    framebuffer: Box<dyn Framebuffer>,
    layout: FramebufferLayout,
    row_bytes: usize,
    held: Vec<u8>,
    bytes_sent: u64,
}

impl PixelMemory {
    /// For frames `width` pixels wide, in the top left corner of a framebuffer that has `layout`.
    pub fn new(framebuffer: Box<dyn Framebuffer>, layout: FramebufferLayout, width: usize) -> Self {
        let row_bytes =
            if layout.bytes_per_pixel == 0 { width.div_ceil(8) } else { width * layout.bytes_per_pixel };
        Self { framebuffer, layout, row_bytes, held: Vec::new(), bytes_sent: 0 }
    }

    /// Writes all of `frame`, and wakes the video output if the console or a program has blanked it.
    pub fn restore(&mut self, frame: &[u8]) -> Result<()> {
        if self.framebuffer.layout()? != self.layout {
            return Err(DeviceError::new("another program changed the framebuffer's mode".to_owned()));
        }
        self.held.clear();
        self.write_changes(frame, &self.all_of(frame))?;
        self.framebuffer.unblank();
        Ok(())
    }

    /// The bytes in a row of a frame.
    pub fn row_bytes(&self) -> usize {
        self.row_bytes
    }

    /// Every byte of `frame`.
    pub fn all_of(&self, frame: &[u8]) -> Damage {
        Region { columns: 0..self.row_bytes, rows: 0..frame.len() / self.row_bytes }.into()
    }

    fn differs(&self, frame: &[u8], damage: &Damage, row: usize) -> bool {
        let start = row * self.row_bytes;
        damage
            .columns_in_row(row)
            .is_some_and(|columns| self.held[start..][columns.clone()] != frame[start..][columns])
    }

    /// Writes the rows of `frame` that differ. Only the bytes in `damage` may.
    pub fn write_changes(&mut self, frame: &[u8], damage: &Damage) -> Result<()> {
        let FramebufferLayout { origin, stride, .. } = self.layout;
        let row_bytes = self.row_bytes;
        let rows = damage.bounds().rows;
        let is_unknown = self.held.is_empty();
        self.held.resize(frame.len(), 0);
        let span = |row: usize, count: usize| row * row_bytes..(row + count) * row_bytes;
        // Without padding between them, neighbouring rows go in one call.
        let most_at_once = if stride == row_bytes { rows.len() } else { 1 };
        let mut row = rows.start;
        while row < rows.end {
            let is_changed = |&row: &usize| is_unknown || self.differs(frame, damage, row);
            let count = (row..rows.end).take_while(is_changed).take(most_at_once).count();
            if count > 0 {
                let bytes = &frame[span(row, count)];
                self.framebuffer.write(origin + row * stride, bytes)?;
                self.bytes_sent += bytes.len() as u64;
                self.held[span(row, count)].copy_from_slice(bytes);
            }
            row += count.max(1);
        }
        Ok(())
    }

    /// The bytes written since the last call.
    pub fn take_bytes_sent(&mut self) -> u64 {
        std::mem::take(&mut self.bytes_sent)
    }
}

/// Reads `hide_console`.
pub fn read_console(table: &mut Table) -> table::Result<Console> {
    let is_hidden = table.optional("hide_console", Field::boolean)?.unwrap_or(true);
    Ok(if is_hidden { Console::Hidden } else { Console::LeftAlone })
}
