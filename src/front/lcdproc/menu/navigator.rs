//! The commands that build menus, and the keys that walk through them.

use std::time::Instant;

use super::editor::{Editor, Side};
use super::item::{CHECKS, CLOSE, Item, Kind, NONE, QUIT, ROOT};
use crate::front::lcdproc::client::{Client, ClientId, Clients};
use crate::front::lcdproc::reply::{Outbox, Outcome};

const LONGEST_IN_EVENT: usize = 40;
/// These open the menu, and go back in it.
pub const MENU_KEYS: [&str; 2] = ["Escape", "Menu"];

/// A client's item.
#[derive(Clone, PartialEq, Eq)]
pub struct Address {
    client: ClientId,
    id: String,
}

/// A line of a menu.
pub struct Entry<'a> {
    client: ClientId,
    pub item: &'a Item,
}

/// Where the user is.
pub struct Place {
    /// None is the list of the clients that have menus.
    pub address: Option<Address>,
    pub selected: usize,
    pub editor: Editor,
    since: Option<Instant>,
}

#[derive(Default)]
pub struct Navigator {
    pub(super) place: Option<Place>,
    /// The menu that opens in place of the list of clients.
    main: Option<Address>,
}

fn tell(outbox: &mut Outbox, event: &str, words: &[&str]) {
    let cut = words.iter().map(|word| &word[..word.floor_char_boundary(LONGEST_IN_EVENT)]);
    outbox.say(&["menuevent", event].into_iter().chain(cut).collect::<Vec<_>>().join(" "));
}

pub fn find<'a>(clients: &'a Clients, address: Option<&Address>) -> Option<&'a Item> {
    address.and_then(|Address { client, id }| clients.get(client)?.menu.get(id))
}

/// The lines of the menu at `address`.
pub fn entries<'a>(clients: &'a Clients, address: Option<&'a Address>) -> Vec<Entry<'a>> {
    match address {
        None => clients
            .iter()
            .filter_map(|(&client, owner)| Some(Entry { client, item: owner.menu.get(ROOT)? }))
            .collect(),
        Some(&Address { client, ref id }) => {
            let items = clients.get(&client).into_iter().flat_map(|owner| owner.menu.children(id));
            items.map(|item| Entry { client, item }).collect()
        }
    }
}

fn or_root(id: &str) -> &str {
    if id.is_empty() { ROOT } else { id }
}

/// Turns a checkbox, a ring or a slider by `steps`, and tells its client.
fn turn(item: &mut Item, steps: i64, outbox: &mut Outbox) {
    item.number = match item.kind {
        Kind::Checkbox => (item.number + steps).rem_euclid(2 + i64::from(item.allows_gray)),
        Kind::Ring => (item.number + steps).rem_euclid(item.strings.len().max(1) as i64),
        _ => (item.number + steps * item.step).min(item.most).max(item.least),
    };
    let number = item.number.to_string();
    match item.kind {
        Kind::Checkbox => tell(outbox, "update", &[&item.id, CHECKS[item.number as usize]]),
        Kind::Ring => tell(outbox, "update", &[&item.id, &number]),
        _ => tell(outbox, if steps > 0 { "plus" } else { "minus" }, &[&item.id, &number]),
    }
}

impl Navigator {
    pub fn is_open(&self) -> bool {
        self.place.is_some()
    }

    /// Whether a slider, a number, a text or an address is open, and not a list.
    pub fn is_on_a_value(&self, clients: &Clients) -> bool {
        let address = self.place.as_ref().and_then(|place| place.address.as_ref());
        find(clients, address).is_some_and(|item| item.kind != Kind::Menu)
    }

    fn close(&mut self, clients: &mut Clients) -> Option<Address> {
        let Address { client, id } = self.place.take()?.address?;
        tell(&mut clients.get_mut(&client)?.outbox, "leave", &[&id]);
        Some(Address { client, id })
    }

    /// Opens an item. One that has no view of its own is selected in its menu.
    fn go(&mut self, clients: &mut Clients, target: Option<Address>) {
        let mut focus = self.close(clients);
        let mut address = target;
        let inline = find(clients, address.as_ref())
            .filter(|item| matches!(item.kind, Kind::Action | Kind::Checkbox | Kind::Ring));
        if let (Some(parent), Some(Address { client, .. })) =
            (inline.and_then(|item| item.parent.clone()), &address)
        {
            focus = address.replace(Address { client: *client, id: parent });
        }
        let is_focus = |entry: &Entry<'_>| {
            focus.as_ref().is_some_and(|focus| focus.client == entry.client && focus.id == entry.item.id)
        };
        let selected = entries(clients, address.as_ref()).iter().position(is_focus).unwrap_or(0);
        let editor = find(clients, address.as_ref()).map(Editor::new).unwrap_or_default();
        if let Some(Address { client, id }) = &address
            && let Some(client) = clients.get_mut(client)
        {
            tell(&mut client.outbox, "enter", &[id]);
        }
        self.place = Some(Place { address, selected, editor, since: None });
    }

    /// Follows a link of one of `client`'s items.
    fn follow(&mut self, clients: &mut Clients, client: ClientId, link: &str) {
        let here = self.place.as_ref().and_then(|place| place.address.clone());
        match link {
            NONE => {}
            _ if link == QUIT || (link == CLOSE && here == self.main) => drop(self.close(clients)),
            CLOSE => {
                let parent = find(clients, here.as_ref()).and_then(|item| item.parent.clone());
                self.go(clients, parent.map(|id| Address { client, id }));
            }
            _ => self.go(clients, Some(Address { client, id: link.to_owned() })),
        }
    }

    fn press_in_menu(&mut self, clients: &mut Clients, key: &str) -> Option<()> {
        let place = self.place.as_mut()?;
        let listed = entries(clients, place.address.as_ref());
        let count = listed.len();
        let &Entry { client, item } = listed.get(place.selected)?;
        let id = item.id.clone();
        let Client { menu, outbox, .. } = clients.get_mut(&client)?;
        let item = menu.get_mut(&id)?;
        let next = item.next.clone().unwrap_or(NONE.to_owned());
        match (key, item.kind) {
            ("Up", _) => place.selected = (place.selected + count - 1) % count,
            ("Down", _) => place.selected = (place.selected + 1) % count,
            ("Enter", Kind::Action) => {
                tell(outbox, "select", &[&id]);
                self.follow(clients, client, &next);
            }
            ("Left", Kind::Checkbox | Kind::Ring) => turn(item, -1, outbox),
            ("Right", Kind::Checkbox | Kind::Ring) => turn(item, 1, outbox),
            ("Enter", Kind::Checkbox | Kind::Ring) => {
                turn(item, 1, outbox);
                self.follow(clients, client, &next);
            }
            ("Enter" | "Right", kind) if kind != Kind::Action => {
                self.go(clients, Some(Address { client, id }))
            }
            _ => {}
        }
        Some(())
    }

    fn press_in_value(
        &mut self,
        clients: &mut Clients,
        Address { client, id }: Address,
        key: &str,
    ) -> Option<()> {
        let Client { menu, outbox, .. } = clients.get_mut(&client)?;
        let editor = &mut self.place.as_mut()?.editor;
        let item = menu.get_mut(&id)?;
        let next = item.next.clone().unwrap_or(CLOSE.to_owned());
        editor.complaint = "";
        match (key, item.kind) {
            ("Up" | "Right", Kind::Slider) => turn(item, 1, outbox),
            ("Down" | "Left", Kind::Slider) => turn(item, -1, outbox),
            ("Enter", Kind::Slider) => self.follow(clients, client, &next),
            ("Up" | "Down", _) => editor.turn(item, if key == "Up" { 1 } else { -1 }),
            ("Left", _) => _ = editor.shift(item, Side::Left),
            ("Right", _) => _ = editor.shift(item, Side::Right),
            ("Enter", _) if !editor.shift(item, Side::Right) => match editor.accept(item) {
                Ok(value) => {
                    tell(outbox, "update", &[&id, &value]);
                    self.follow(clients, client, &next);
                }
                Err(complaint) => {
                    editor.complaint = complaint;
                    editor.at = 0;
                }
            },
            _ => {}
        }
        Some(())
    }

    /// Acts on a key. False if it is not for the menus.
    pub fn press(&mut self, clients: &mut Clients, key: &str) -> bool {
        self.drop_missing(clients);
        let is_menu_key = MENU_KEYS.contains(&key);
        let Some(address) = self.place.as_ref().map(|place| place.address.clone()) else {
            if is_menu_key && !entries(clients, None).is_empty() {
                self.go(clients, self.main.clone());
            }
            return is_menu_key;
        };
        let item = find(clients, address.as_ref()).map(|item| (item.kind, item.previous.clone()));
        match address.zip(item) {
            Some((Address { client, .. }, (_, previous))) if is_menu_key => {
                self.follow(clients, client, previous.as_deref().unwrap_or(CLOSE))
            }
            None if is_menu_key => _ = self.close(clients),
            Some((address, (kind, _))) if kind != Kind::Menu => {
                _ = self.press_in_value(clients, address, key)
            }
            _ => _ = self.press_in_menu(clients, key),
        }
        true
    }

    /// Lets go of items that their clients have deleted, or that left with them.
    fn drop_missing(&mut self, clients: &Clients) {
        self.main.take_if(|main| find(clients, Some(main)).is_none());
        self.place.take_if(|place| {
            let count = entries(clients, place.address.as_ref()).len();
            place.selected = place.selected.min(count.saturating_sub(1));
            count == 0 && find(clients, place.address.as_ref()).is_none()
        });
    }

    /// Since when the present view has been open, if one is.
    pub fn advance(&mut self, clients: &mut Clients, now: Instant) -> Option<Instant> {
        self.drop_missing(clients);
        self.place.as_mut().map(|place| *place.since.get_or_insert(now))
    }

    /// Carries out a command for menus. False if its arguments fit no form of one.
    pub fn execute(&mut self, clients: &mut Clients, client: ClientId, words: &[&str]) -> Outcome<bool> {
        let Some(Client { menu, outbox, name, .. }) = clients.get_mut(&client) else { return Ok(true) };
        let address = |id: &str| {
            menu.get(or_root(id))
                .map(|item| Address { client, id: item.id.clone() })
                .ok_or("Cannot find menu id")
        };
        match *words {
            ["menu_add_item", parent, id, kind, ref rest @ ..] => {
                let text = rest.first().copied().filter(|text| !text.starts_with('-'));
                let name = name.as_deref().ok_or("You need to give your client a name first")?;
                menu.add(name, [or_root(parent), id, kind, text.unwrap_or_default()])?;
                menu.set_all(id, &rest[usize::from(text.is_some())..], outbox);
            }
            ["menu_set_item", _, id, _, ..] => {
                address(ROOT)?;
                menu.get(id).ok_or("Cannot find item")?;
                menu.set_all(id, &words[3..], outbox);
            }
            ["menu_del_item", _, id] | ["menu_del_item", id] => menu.remove(id)?,
            ["menu_goto", id, ref previous @ ..] if previous.len() <= 1 => {
                let target = address(id)?;
                if let Some(&previous) = previous.first() {
                    menu.check_link(&target.id, "prev", previous)?;
                    menu.set_all(&target.id, &["-prev", previous], outbox);
                }
                self.go(clients, Some(target));
            }
            ["menu_set_main", "_main_"] => self.main = None,
            ["menu_set_main", id] => self.main = Some(address(id)?),
            _ => return Ok(false),
        }
        Ok(true)
    }
}
