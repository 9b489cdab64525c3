//! A client's list of rectangles, of which no more are read than the limit allows.

use std::fmt;

use lcdd_base::error::Result;
use lcdd_base::limits::PRESENTED_RECTANGLES;
use lcdd_draw::canvas::Rect;
use serde::de::{Deserialize, Deserializer, SeqAccess, Visitor};
use zbus::{Signature, Type};

use super::call::Call;

/// The left edge, the top edge, the width and the height.
type Numbers = (i32, i32, u32, u32);

/// An `a(iiuu)` that is the only argument of its call. A message can hold millions of rectangles, and
/// reading them all only to refuse them would hold up every other client.
pub struct Rectangles(Vec<Rect>);

impl Rectangles {
    /// All of them, unless `call` has too many.
    pub fn within_limit(self, call: &Call<'_>) -> Result<Vec<Rect>> {
        // The list's length and its padding take less room than one rectangle.
        PRESENTED_RECTANGLES.check(call.body.len() / size_of::<Numbers>())?;
        Ok(self.0)
    }
}

impl Type for Rectangles {
    const SIGNATURE: &'static Signature = <Vec<Numbers>>::SIGNATURE;
}

struct UpToLimit;

impl<'de> Visitor<'de> for UpToLimit {
    type Value = Rectangles;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list of rectangles")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> std::result::Result<Rectangles, A::Error> {
        let mut rectangles = Vec::new();
        while rectangles.len() <= PRESENTED_RECTANGLES.most
            && let Some((x, y, width, height)) = list.next_element::<Numbers>()?
        {
            rectangles.push(Rect::new(x, y, width, height));
        }
        Ok(Rectangles(rectangles))
    }
}

impl<'de> Deserialize<'de> for Rectangles {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_seq(UpToLimit)
    }
}
