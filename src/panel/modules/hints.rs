//! The `setup` table of a module file: where the module is found, and what to try when its picture is wrong.

use super::catalogue::Module;
use crate::base::table::{Field, Result, Table};
use crate::scene::canvas::Size;

/// The answers to `lcdctl setup` that a module may list cures for.
const SYMPTOMS: [&str; 4] = ["nothing", "edge", "swapped", "pale"];

/// Keys to try on a display.
#[derive(Clone, Debug)]
pub struct Cure {
    /// What the person sees.
    pub symptom: &'static str,
    /// Keys of a display. `module` may be among them.
    pub keys: Table,
}

/// What one module file tells `lcdctl setup`.
#[derive(Clone, Debug)]
pub struct Hints {
    /// The I2C addresses at which it is the first guess.
    pub usual_at: Vec<u16>,
    /// Those at which it is a further one.
    pub also_at: Vec<u16>,
    /// Sizes to offer beside those of its glasses.
    pub sizes: Vec<Size>,
    /// The likeliest first.
    pub cures: Vec<Cure>,
}

fn list<T>(table: &mut Table, key: &str, read: impl Fn(Field) -> Result<T>) -> Result<Vec<T>> {
    table.take(key).map_or_else(Vec::new, Field::items).into_iter().map(read).collect()
}

impl Hints {
    /// Those of `module` itself, and not of what it is based on.
    pub fn of(module: &Module) -> Result<Self> {
        let mut table = module.table()?.take_merged("setup")?;
        let size = |field: Field| field.dimensions().map(|[width, height]| Size { width, height });
        let mut hints = Self {
            usual_at: list(&mut table, "usual_at", |field| field.address())?,
            also_at: list(&mut table, "also_at", |field| field.address())?,
            sizes: list(&mut table, "sizes", size)?,
            cures: Vec::new(),
        };
        for symptom in SYMPTOMS {
            hints
                .cures
                .extend(list(&mut table, symptom, |field| Ok(Cure { symptom, keys: field.table()? }))?);
        }
        table.finish().map(|()| hints)
    }
}
