//! The cheapest writes that take a panel from what it holds to a new frame. No I/O, no allocation per frame.

mod frame;
mod runs;
mod windows;

pub use frame::{FramePlanner, Raster};
pub use runs::{Line, Run};
pub use windows::{Window, WindowPlanner};
