//! A client's menu items, and their options.

use lcdd_base::keyword::Keyword;
use lcdd_base::text::{printable, showable};
use lcdd_base::{keywords, limits};

use crate::front::lcdproc::reply::{Huh, Outbox, Outcome};

/// The id of a client's top menu, which the client calls "".
pub const ROOT: &str = "_client_menu_";
/// Where an item may lead, besides another item: out of the menus, up one, or nowhere.
pub const QUIT: &str = "_quit_";
pub const CLOSE: &str = "_close_";
pub const NONE: &str = "_none_";
/// The values of a checkbox.
pub const CHECKS: [&str; 3] = ["off", "on", "gray"];

keywords! {
    /// What an item is.
    pub enum Kind {
        /// A list of items.
        Menu = "menu",
        /// Something to do.
        Action = "action",
        /// On, off or perhaps gray.
        Checkbox = "checkbox",
        /// One of some strings.
        Ring = "ring",
        /// A number that moves in steps.
        Slider = "slider",
        /// A number that is typed.
        Numeric = "numeric",
        /// Text that is typed.
        Alpha = "alpha",
        /// An address that is typed.
        Ip = "ip",
    }
}

/// Each option, and the kinds that take it. No kinds means all.
const OPTIONS: [(&str, &[Kind]); 21] = {
    use Kind::*;
    [
        ("text", &[]),
        ("is_hidden", &[]),
        ("prev", &[]),
        ("next", &[]),
        ("menu_result", &[Action]),
        ("value", &[Checkbox, Ring, Slider, Numeric, Alpha, Ip]),
        ("allow_gray", &[Checkbox]),
        ("strings", &[Ring]),
        ("minvalue", &[Slider, Numeric]),
        ("maxvalue", &[Slider, Numeric]),
        ("stepsize", &[Slider]),
        ("mintext", &[Slider]),
        ("maxtext", &[Slider]),
        ("minlength", &[Alpha]),
        ("maxlength", &[Alpha]),
        ("password_char", &[Alpha]),
        ("allow_caps", &[Alpha]),
        ("allow_noncaps", &[Alpha]),
        ("allow_numbers", &[Alpha]),
        ("allowed_extra", &[Alpha]),
        ("v6", &[Ip]),
    ]
};

#[derive(Clone, Debug)]
pub struct Item {
    pub id: String,
    /// None for the root.
    pub parent: Option<String>,
    pub kind: Kind,
    pub text: String,
    pub is_hidden: bool,
    pub previous: Option<String>,
    pub next: Option<String>,
    /// The value of a slider or a numeric, or the index of a checkbox's or a ring's.
    pub number: i64,
    /// The value of an alpha or an ip.
    pub typed: String,
    /// The bounds of `number`, or of the length of an alpha.
    pub least: i64,
    pub most: i64,
    pub step: i64,
    /// The choices of a ring.
    pub strings: Vec<String>,
    /// The labels at a slider's ends.
    pub labels: [String; 2],
    pub password: Option<char>,
    /// Whether an alpha offers capitals, small letters and digits.
    pub offers: [bool; 3],
    pub extra: String,
    pub allows_gray: bool,
    pub is_v6: bool,
}

impl Item {
    fn new(id: &str, parent: Option<&str>, kind: Kind, text: &str) -> Self {
        Self {
            id: id.to_owned(),
            parent: parent.map(str::to_owned),
            kind,
            text: showable(text),
            is_hidden: false,
            previous: None,
            next: None,
            number: 0,
            typed: String::new(),
            least: 0,
            most: if kind == Kind::Alpha { 10 } else { 100 },
            step: 1,
            strings: Vec::new(),
            labels: Default::default(),
            password: None,
            offers: [true, false, true],
            extra: String::new(),
            allows_gray: false,
            is_v6: false,
        }
    }

    /// None if `value` does not suit the option.
    fn set(&mut self, option: &str, value: &str) -> Option<()> {
        let flag = value.parse::<bool>().ok();
        let number = value.parse::<i32>().ok().map(i64::from);
        match (option, self.kind) {
            ("text", _) => self.text = showable(value),
            ("is_hidden", _) => self.is_hidden = flag?,
            ("prev", _) => self.previous = Some(value.to_owned()),
            ("next", _) => self.next = Some(value.to_owned()),
            ("menu_result", _) => {
                self.next = Some(format!("_{value}_"))
                    .filter(|next| [QUIT, CLOSE, NONE].contains(&next.as_str()))?
                    .into()
            }
            ("value", Kind::Checkbox) => self.number = CHECKS.iter().position(|&name| name == value)? as i64,
            ("value", Kind::Alpha | Kind::Ip) => self.typed = showable(value),
            ("value", _) => self.number = number?,
            ("allow_gray", _) => self.allows_gray = flag?,
            ("strings", _) => self.strings = value.split('\t').map(showable).collect(),
            ("minvalue" | "minlength", _) => self.least = number?,
            ("maxvalue" | "maxlength", _) => self.most = number?,
            ("stepsize", _) => self.step = number?,
            ("mintext", _) => self.labels[0] = showable(value),
            ("maxtext", _) => self.labels[1] = showable(value),
            ("password_char", _) => self.password = showable(value).chars().next(),
            ("allow_caps", _) => self.offers[0] = flag?,
            ("allow_noncaps", _) => self.offers[1] = flag?,
            ("allow_numbers", _) => self.offers[2] = flag?,
            ("allowed_extra", _) => self.extra = showable(value),
            _ => self.is_v6 = flag?,
        }
        Some(())
    }

    fn bytes(&self) -> usize {
        let texts = [&self.id, &self.text, &self.typed, &self.extra].into_iter().chain(&self.labels);
        let links = [&self.parent, &self.previous, &self.next].into_iter().flatten();
        texts.chain(links).chain(&self.strings).map(String::len).sum::<usize>()
            + size_of_val(&self.strings[..])
    }
}

/// A client's items. Each comes after its parent, so the root is first.
#[derive(Default)]
pub struct Items(Vec<Item>);

impl Items {
    pub fn bytes(&self) -> usize {
        self.0.iter().map(Item::bytes).sum()
    }

    pub fn get(&self, id: &str) -> Option<&Item> {
        self.0.iter().find(|item| item.id == id)
    }

    pub fn get_mut(&mut self, id: &str) -> Option<&mut Item> {
        self.0.iter_mut().find(|item| item.id == id)
    }

    /// The items that the menu `id` shows.
    pub fn children<'a>(&'a self, id: &'a str) -> impl Iterator<Item = &'a Item> {
        self.0.iter().filter(move |item| item.parent.as_deref() == Some(id) && !item.is_hidden)
    }

    pub fn add(&mut self, client_name: &str, [parent, id, kind, text]: [&str; 4]) -> Outcome {
        let is_menu = |item: &Item| item.kind == Kind::Menu;
        if parent != ROOT && !self.get(parent).is_some_and(is_menu) {
            return Err("Cannot find menu id".into());
        }
        if id == ROOT || self.get(id).is_some() {
            return Err("Item id already in use".into());
        }
        let kind = Kind::parse(kind).map_err(|_| "Invalid menuitem type")?;
        let ancestors = std::iter::successors(self.get(parent), |item| self.get(item.parent.as_deref()?));
        limits::LCDPROC_NESTING.check(ancestors.count()).map_err(Huh::over_limit)?;
        limits::LCDPROC_MENU_ITEMS.check(self.0.len()).map_err(Huh::over_limit)?;
        if self.0.is_empty() {
            self.0.push(Item::new(ROOT, None, Kind::Menu, client_name));
        }
        self.0.push(Item::new(id, Some(parent), kind, text));
        Ok(())
    }

    /// Removes an item and all below it. An empty root goes too.
    pub fn remove(&mut self, id: &str) -> Outcome {
        self.get(ROOT).ok_or("Client has no menu")?;
        self.get(id).ok_or("Cannot find item")?;
        let mut gone = std::collections::BTreeSet::new();
        self.0.retain(|item| {
            let goes = item.id == id || item.parent.as_ref().is_some_and(|parent| gone.contains(parent));
            gone.extend(goes.then(|| item.id.clone()));
            !goes
        });
        if self.0.len() == 1 {
            self.0.clear();
        }
        Ok(())
    }

    /// Refuses a link from the item `id` that would lead nowhere.
    pub fn check_link(&self, id: &str, option: &str, target: &str) -> Outcome {
        let is_menu = self.get(id).is_some_and(|item| item.kind == Kind::Menu);
        let quoted = printable(id);
        if ![QUIT, CLOSE, NONE].contains(&target) && self.get(target).is_none() {
            let role = if option == "prev" { "predecessor" } else { "successor" };
            return Err(format!("Cannot find {role} '{}' for item '{quoted}'", printable(target)).into());
        }
        if option == "next" && is_menu {
            return Err(format!("Cannot set successor of '{quoted}': wrong type 'menu'").into());
        }
        Ok(())
    }

    fn set_option<'a>(&mut self, id: &str, word: &str, rest: &mut impl Iterator<Item = &'a str>) -> Outcome {
        let complaint = |what: &str| format!("{what}: \"{}\"", printable(word));
        let option = word.strip_prefix('-').ok_or_else(|| complaint("Found non-option"))?;
        let known = OPTIONS.iter().find(|(name, _)| *name == option);
        let (_, kinds) = known.ok_or_else(|| complaint("Unknown option"))?;
        if !kinds.is_empty() && self.get(id).is_none_or(|item| !kinds.contains(&item.kind)) {
            return Err(complaint("Option not valid for menuitem type").into());
        }
        let value = rest.next().ok_or_else(|| complaint("Missing value at option"))?;
        if matches!(option, "prev" | "next") {
            self.check_link(id, option, value)?;
        }
        let changed = self.get_mut(id).and_then(|item| item.set(option, value));
        changed.ok_or_else(|| complaint("Could not interpret value at option").into())
    }

    /// Sets the options that are right, and refuses each of the others.
    pub fn set_all(&mut self, id: &str, words: &[&str], outbox: &mut Outbox) {
        let mut words = words.iter().copied();
        while let Some(word) = words.next() {
            self.set_option(id, word, &mut words).unwrap_or_else(|reason| outbox.refuse(reason));
        }
    }
}
