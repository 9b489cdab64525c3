//! What a cell is at present, apart from its texts.

use std::sync::Arc;

use image::{DynamicImage, GenericImageView};
use qrcodegen::QrCode;

use super::chart::Curve;
use crate::control::ControlState;
use crate::screen::Tint;

/// The least blank border of a QR code, in modules.
pub const QUIET_ZONE: i64 = 1;

#[derive(Clone, Default)]
pub enum Body {
    #[default]
    Text,
    Big,
    /// It grows with big text beside it. Without its colour it is unknown, and a blank.
    Icon(Option<Tint>),
    Qr(Arc<QrCode>),
    /// How full a bar or a gauge is.
    Bar(f32),
    Graph(Curve),
    Image(Arc<DynamicImage>),
    Control(Box<ControlState>),
}

impl Body {
    pub(super) fn needs_the_room_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Qr(own), Self::Qr(other)) => own.size() == other.size(),
            (Self::Image(own), Self::Image(other)) => own.dimensions() == other.dimensions(),
            (Self::Graph(own), Self::Graph(other)) => own.list.is_some() == other.list.is_some(),
            // The name of its value is among what the layout needs.
            (Self::Control(own), Self::Control(other)) => own.value == other.value,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}
