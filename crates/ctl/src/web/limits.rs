//! What a browser may ask for. docs/web.md lists the same figures.

use std::time::Duration;

pub const CONNECTIONS: usize = 64;
/// Browsers send every cookie that any other program on localhost has set.
pub const HEADER_BYTES: usize = 32 << 10;
/// It also ends a connection that is idle between requests.
pub const HEADER_TIME: Duration = Duration::from_secs(10);
/// The longest silence in the middle of a body.
pub const BODY_SILENCE: Duration = Duration::from_secs(30);
/// Of any body but a picture.
pub const TEXT_BYTES: usize = 128 << 10;
pub const PICTURE_BYTES: usize = 24 << 20;
/// Pictures that are held in memory at once.
pub const UPLOADS: usize = 4;
/// Panels in one preview.
pub const SCREENS: usize = 24;
/// Jobs that run at once. Others wait.
pub const JOBS: usize = 2;

/// What a job may use before the kernel ends it.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub processor_seconds: u64,
    pub memory_bytes: u64,
}

pub const PREVIEW_JOB: Allowance = Allowance { processor_seconds: 10, memory_bytes: 192 << 20 };
/// Room for the largest photograph on a slow machine.
pub const PICTURE_JOB: Allowance = Allowance { processor_seconds: 60, memory_bytes: 384 << 20 };
