//! `min` and `max`, and the range that they give.

use std::ops::RangeInclusive;

use lcdd_base::table::{Field, Result, Table};
use lcdd_values::without_noise;

use crate::keys::{read_expression, source};
use crate::template::{Scope, Template};

/// One end of a range.
#[derive(Clone, Debug, PartialEq)]
pub enum Bound {
    Fixed(f64),
    Given(Template),
    /// A round number just beyond what is shown.
    Auto,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    pub min: Bound,
    pub max: Bound,
}

/// Its `min` is less than its `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: f64,
    pub max: f64,
}

impl Bound {
    fn read(field: &Field) -> Result<Self> {
        let text = source(field).map_err(|_| field.wrong("a number, an expression or \"auto\""))?;
        if text.trim().eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        if text.trim().parse::<f64>().is_ok() {
            return field.real().map(Self::Fixed);
        }
        read_expression(field).map(Self::Given)
    }

    fn number(&self, scope: Scope<'_>, auto: Option<f64>) -> std::result::Result<Option<f64>, String> {
        match self {
            Self::Fixed(number) => Ok(Some(*number)),
            Self::Given(expression) => expression.number(scope),
            Self::Auto => Ok(auto),
        }
    }
}

/// 1, 2 or 5 times a power of ten, of which at most eight make `reach`.
fn round_step(reach: f64) -> f64 {
    let power = 10_f64.powf((reach / 8.0).log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|step| 8.0 * step >= reach)
        .unwrap_or(10.0 * power)
}

impl Bounds {
    /// They are 0 and 100 by default.
    pub fn read(table: &mut Table) -> Result<Self> {
        let min = table.optional("min", Bound::read)?.unwrap_or(Bound::Fixed(0.0));
        let max = table.optional("max", Bound::read)?.unwrap_or(Bound::Fixed(100.0));
        if let (Bound::Fixed(min), Bound::Fixed(max)) = (&min, &max)
            && min >= max
        {
            return Err(table.place_of("min").error(format!("{min} is not less than max, which is {max}")));
        }
        Ok(Self { min, max })
    }

    pub fn templates(&self) -> impl Iterator<Item = &Template> {
        [&self.min, &self.max].into_iter().filter_map(|bound| match bound {
            Bound::Given(expression) => Some(expression),
            _ => None,
        })
    }

    /// The range, if the page gives both ends as numbers.
    pub fn fixed(&self) -> Option<Range> {
        let (&Bound::Fixed(min), &Bound::Fixed(max)) = (&self.min, &self.max) else { return None };
        Some(Range { min, max })
    }

    pub fn is_auto(&self) -> bool {
        self.min == Bound::Auto || self.max == Bound::Auto
    }

    /// The range for samples that lie within `shown`. None if an end is missing, or they are in the wrong order.
    pub fn range(
        &self,
        scope: Scope<'_>,
        shown: Option<RangeInclusive<f64>>,
    ) -> std::result::Result<Option<Range>, String> {
        let min = self.min.number(scope, shown.as_ref().map(|shown| *shown.start()))?;
        let max = self.max.number(scope, shown.as_ref().map(|shown| *shown.end()))?;
        let (Some(mut min), Some(mut max)) = (min, max) else { return Ok(None) };
        if min >= max {
            // A level line, or one beyond the fixed end, still needs some range. Zero stays at the foot.
            let room = (max.abs() / 100.0).max(1.0);
            match (self.min == Bound::Auto, self.max == Bound::Auto) {
                (true, true) if min != 0.0 => (min, max) = (min - room, max + room),
                (_, true) => max = min + room,
                (true, false) => min = max - room,
                (false, false) => return Ok(None),
            }
        }
        let step = round_step(max - min);
        let finite =
            |rounded: f64, exact: f64| if rounded.is_finite() { without_noise(rounded) } else { exact };
        if self.min == Bound::Auto {
            min = finite(without_noise(min / step).floor() * step, min);
        }
        if self.max == Bound::Auto {
            max = finite(without_noise(max / step).ceil() * step, max);
        }
        Ok((min < max).then_some(Range { min, max }))
    }
}

impl Range {
    pub const PERCENT: Self = Self { min: 0.0, max: 100.0 };

    /// Where `value` lies in it, from 0 to 1.
    pub fn fraction(self, value: f64) -> f32 {
        let fraction = (value - self.min) / (self.max - self.min);
        if fraction > 0.0 { fraction.min(1.0) as f32 } else { 0.0 }
    }
}
