//! The fonts installed on this machine, outlines and bitmaps. Every call here may read files.

mod bdf;
mod catalogue;
mod charset;
mod choice;
mod file;
mod mask;
mod pcf;
mod raster;
mod scaled;
mod shaping;

pub use catalogue::Catalogue;
pub use mask::{Extent, Mask, Reach};
pub use raster::Path;
pub use scaled::{Room, Scaled};
pub use shaping::{Flow, Placed};
