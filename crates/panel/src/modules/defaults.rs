//! Lays a module, and all that it is based on, beneath a display's table.

use lcdd_base::keyword::Keyword;
use lcdd_base::table::{Field, Result, Table, parse_dimensions};
use lcdd_draw::canvas::Size;

use super::catalogue::{Catalogue, Module};
use super::hints::Hints;
use super::part_number::{self, Scheme};
use crate::link::BusKind;

/// The keys that describe a module file, and are no settings of a display.
const OWN_KEYS: [&str; 8] =
    ["based_on", "description", "note", "warning", "aliases", "part_suffix", "glasses", "setup"];
/// A module's value for these holds only on the module's own bus.
const BOUND_TO_BUS: [&str; 5] = ["device", "address", "backpack", "speed_hz", "spi_mode"];

/// Where a display's defaults came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lineage {
    /// The display's module, then each that it is based on.
    pub names: Vec<String>,
    /// What the first that has a description says.
    pub description: String,
    /// What the owner of such a board should know.
    pub note: Option<String>,
    /// Why the module should not be used as it is.
    pub warning: Option<String>,
    /// The sizes whose offsets they know.
    pub sizes: Vec<Size>,
}

impl Lineage {
    /// The display's module.
    pub fn module(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }
}

/// One module's keys.
struct Layer {
    table: Table,
    /// Further defaults for each size of glass.
    glasses: Vec<(Size, Table)>,
}

impl Layer {
    fn new(mut table: Table) -> Result<Self> {
        let glass = |(name, field): (String, Field)| match parse_dimensions(&name) {
            Some([width, height]) => Ok((Size { width, height }, field.table()?)),
            None => Err(field.place.error("the name of a glass is its size, such as \"128x64\"")),
        };
        let glasses = table.take_merged("glasses")?.into_entries().map(glass).collect::<Result<_>>()?;
        Ok(Self { table, glasses })
    }
}

fn size_in(table: &Table) -> Option<Size> {
    let [width, height] = table.peek("size")?.dimensions().ok()?;
    Some(Size { width, height })
}

/// The size, whichever way round it is written.
fn glass_in(table: &Table) -> Option<Size> {
    size_in(table).map(|size| if size.width > size.height { size.transposed() } else { size })
}

fn bus_in(table: &Table) -> Option<BusKind> {
    BusKind::parse(&table.peek("bus")?.text().ok()?).ok().map(BusKind::plain)
}

/// Takes `keys` out of each layer in which `setting` is another than the display ends up with.
fn unbind<T: PartialEq>(
    display: &Table,
    layers: &mut [Layer],
    setting: fn(&Table) -> Option<T>,
    keys: &[&str],
) {
    let first = |layers: &[Layer]| layers.iter().find_map(|layer| setting(&layer.table));
    let chosen = setting(display).or_else(|| first(layers));
    for index in 0..layers.len() {
        if first(&layers[index..]).is_some_and(|own| Some(own) != chosen) {
            for key in keys.iter() {
                drop(layers[index].table.take(key));
            }
        }
    }
}

/// Takes `key` out of every layer, and returns the first one's text. `false` there hides the others'.
fn take_remark(layers: &mut [Layer], key: &str) -> Result<Option<String>> {
    let fields: Vec<Field> = layers.iter_mut().filter_map(|layer| layer.table.take(key)).collect();
    fields.first().filter(|field| !field.is_false()).map(Field::text).transpose()
}

impl Catalogue {
    /// `first`, then each module that it is based on. A suffix of a part number comes before its module.
    fn layers(&self, first: &Module, lineage: &mut Lineage) -> Result<Vec<Layer>> {
        let mut chain = vec![first];
        let mut layers = Vec::new();
        let mut own_sizes = Vec::new();
        while let Some(&module) = chain.last() {
            let mut layer = Layer::new(module.table()?)?;
            lineage.names.push(module.name.clone());
            let description = layer.table.optional("description", Field::text)?;
            if lineage.description.is_empty() {
                lineage.description = description.unwrap_or_default();
            }
            lineage.sizes.extend(layer.glasses.iter().map(|&(size, _)| size));
            if !module.is_users || layer.table.peek("offset").is_some() {
                own_sizes.extend(size_in(&layer.table));
            }
            let base = layer.table.take("based_on");
            layers.push(layer);
            let Some(base) = base else { break };
            let next = self.find_with_suffix(&base, Some(module), &mut layers)?;
            if chain.iter().any(|&earlier| std::ptr::eq(earlier, next)) {
                let circle = lineage.names.join(" is based on ");
                return Err(base
                    .place
                    .error(format!("this goes in a circle: {circle} is based on {}", next.name)));
            }
            chain.push(next);
        }
        for size in own_sizes.into_iter().rev() {
            // A board's size is as it is held, which may be a known glass on its side.
            if !lineage.sizes.contains(&size.transposed()) {
                lineage.sizes.push(size);
            }
        }
        Ok(layers)
    }

    fn find_with_suffix(
        &self,
        field: &Field,
        asker: Option<&Module>,
        layers: &mut Vec<Layer>,
    ) -> Result<&Module> {
        let found = self.find(field, asker)?;
        if !found.suffix.is_empty() {
            let scheme =
                found.module.table()?.optional("part_suffix", Field::keyword)?.unwrap_or(Scheme::Winstar);
            layers.push(Layer::new(part_number::defaults(scheme, &found.suffix, &field.place)?)?);
        }
        Ok(found.module)
    }

    /// Gives `display` the defaults of the module that it names.
    pub fn apply(&self, display: &mut Table) -> Result<Lineage> {
        let field =
            display.require("module", "its name, such as \"SSD1306\"; `lcdctl modules` lists them")?;
        display.take("description");
        let mut layers = Vec::new();
        let module = self.find_with_suffix(&field, None, &mut layers)?;
        let lineage = self.lay_beneath(display, module, layers)?;
        if let Some(warning) = &lineage.warning {
            display.warn("module", warning);
        }
        Ok(lineage)
    }

    /// All the defaults of `module`.
    pub fn defaults(&self, module: &Module) -> Result<(Table, Lineage)> {
        let mut table = Table::empty(module.table()?.place);
        self.lay_beneath(&mut table, module, Vec::new()).map(|lineage| (table, lineage))
    }

    fn lay_beneath(&self, display: &mut Table, module: &Module, mut layers: Vec<Layer>) -> Result<Lineage> {
        let mut lineage = Lineage::default();
        layers.extend(self.layers(module, &mut lineage)?);
        lineage.note = take_remark(&mut layers, "note")?;
        lineage.warning = take_remark(&mut layers, "warning")?;
        lineage.sizes.sort_by_key(|size| (std::cmp::Reverse(size.area()), size.width));
        lineage.sizes.dedup();
        unbind(display, &mut layers, glass_in, &["offset"]);
        unbind(display, &mut layers, size_in, &["mounted"]);
        unbind(display, &mut layers, bus_in, &BOUND_TO_BUS);
        let size = size_in(display).or_else(|| layers.iter().find_map(|layer| size_in(&layer.table)));
        for Layer { table, glasses } in layers {
            let is_chosen = |glass: Size| size == Some(glass) || size == Some(glass.transposed());
            for (_, glass) in glasses.into_iter().filter(|&(glass, _)| is_chosen(glass)) {
                display.inherit(glass);
            }
            display.inherit(table);
        }
        Ok(lineage)
    }

    /// Refuses any key of `module` that is neither among `valid` nor a module file's own.
    pub fn check_keys(module: &Module, valid: &[&str]) -> Result<()> {
        let Layer { mut table, glasses } = Layer::new(module.table()?)?;
        for key in OWN_KEYS.iter() {
            drop(table.take(key));
        }
        for mut table in std::iter::once(table).chain(glasses.into_iter().map(|(_, table)| table)) {
            for key in valid.iter() {
                drop(table.take(key));
            }
            table.finish()?;
        }
        Hints::of(module).map(drop)
    }
}
