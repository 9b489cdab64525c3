//! The `setup` table of a module file: where the module is found, and what to try when its picture is wrong.

use lcdd_base::table::{Field, Result, Table, parse_dimensions};
use lcdd_draw::canvas::Size;

use super::catalogue::Module;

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
    /// Diagonals in inches, each with the size that it stands for.
    pub inches: Vec<(f64, Size)>,
    /// The likeliest first.
    pub cures: Vec<Cure>,
}

fn list<T>(table: &mut Table, key: &str, read: impl Fn(Field) -> Result<T>) -> Result<Vec<T>> {
    table.take(key).map_or_else(Vec::new, Field::items).into_iter().map(read).collect()
}

fn read_inches(table: &mut Table) -> Result<Vec<(f64, Size)>> {
    let mut inches = Vec::new();
    for (name, field) in table.take_merged("inches")?.into_entries() {
        let Some([width, height]) = parse_dimensions(&name) else {
            return Err(field.place.error("give a size with its inches, as in { \"240x320\" = 2.4 }"));
        };
        for diagonal in field.items() {
            inches.push((diagonal.real()?, Size { width, height }));
        }
    }
    Ok(inches)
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
            inches: read_inches(&mut table)?,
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
