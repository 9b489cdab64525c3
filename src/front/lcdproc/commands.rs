//! The commands, apart from those for menus. Replies are worded as LCDd 0.5.9's, since clients match on them.

use lcdd_base::error::Result;
use lcdd_base::limits;
use lcdd_base::text::{printable, showable};

use super::client::{Client, ClientId, Reservation};
use super::reply::{Huh, Outcome};
use super::screen::{Light, Screen};
use super::server::Server;
use super::sketch::Geometry;
use super::widget::Widget;
use super::words;

/// Every command, with the usage that a wrong number of arguments is answered with.
const COMMANDS: [(&str, &str); 21] = [
    ("hello", ""),
    ("bye", ""),
    ("noop", ""),
    ("info", ""),
    ("sleep", "<secs>"),
    ("output", "{on|off|<num>}"),
    ("backlight", "{on|off|toggle|blink|flash}"),
    ("client_set", "-name <name>"),
    ("client_add_key", "[-exclusively|-shared] {<key>}+"),
    ("client_del_key", "{<key>}+"),
    ("screen_add", "<screenid>"),
    ("screen_del", "<screenid>"),
    (
        "screen_set",
        "<id> [-name <name>] [-wid <width>] [-hgt <height>] [-priority <prio>] [-duration <int>] \
         [-timeout <int>] [-heartbeat <type>] [-backlight <type>] [-cursor <type>] [-cursor_x <xpos>] \
         [-cursor_y <ypos>]",
    ),
    ("widget_add", "<screenid> <widgetid> <widgettype> [-in <id>]"),
    ("widget_del", "<screenid> <widgetid>"),
    ("widget_set", "<screenid> <widgetid> <widget-SPECIFIC-data>"),
    ("menu_add_item", "<menuid> <newitemid> <type> [<text>] [<option>]+"),
    ("menu_set_item", "<menuid> <itemid> {<option>}+"),
    ("menu_del_item", "<menuid> <itemid>"),
    ("menu_goto", "<menuid> [<predecessor_id>]"),
    ("menu_set_main", "<menuid>"),
];

fn is_integer(word: &str) -> bool {
    word.parse::<i64>().is_ok()
        || word.strip_prefix("0x").is_some_and(|hex| i64::from_str_radix(hex, 16).is_ok())
}

fn add_widget(client: &mut Client, [screen, id, kind]: [&str; 3], rest: &[&str]) -> Outcome {
    let count: usize = client.screens.iter().map(|screen| screen.widgets.count()).sum();
    let screen = client.screen(screen).ok_or("Invalid screen id")?;
    let widget = Widget::new(id, kind)?;
    limits::LCDPROC_WIDGETS.check(count + 1).map_err(Huh::over_limit)?;
    match rest {
        ["-in" | "in"] => Err("Specify a frame to place widget in".into()),
        ["-in" | "in", frame] => screen.widgets.add(widget, Some(frame)),
        _ => screen.widgets.add(widget, None),
    }
}

impl Server {
    /// Carries out one line from a client.
    pub fn receive(&mut self, id: ClientId, line: Result<&[u8]>) {
        let Some(client) = self.clients.get_mut(&id).filter(|client| !client.has_left) else { return };
        let outcome = line.map_err(Huh::over_limit).and_then(|line| {
            client.outbox.dialect.learn_from(line);
            words::split(line, client.outbox.dialect).ok_or("Could not parse command".into())
        });
        let outcome =
            outcome.and_then(|words| self.execute(id, &words.iter().map(String::as_str).collect::<Vec<_>>()));
        if let (Err(reason), Some(client)) = (outcome, self.clients.get_mut(&id)) {
            client.outbox.refuse(reason);
        }
    }

    /// A key is held by one client alone, or shared by any number.
    fn reserve_keys(&mut self, id: ClientId, words: &[&str]) {
        let option = words.first().copied().filter(|word| word.starts_with('-'));
        let is_exclusive = option == Some("-exclusively");
        let mut refusals: Vec<Huh> = Vec::new();
        if let Some(unknown) = option.filter(|&option| option != "-shared" && !is_exclusive) {
            refusals.push(format!("Invalid option: {}", printable(unknown)).into());
        }
        for &key in &words[usize::from(option.is_some())..] {
            let mut all = self.clients.values().flat_map(|client| &client.keys);
            let is_taken = all.any(|held| held.key == key && (held.is_exclusive || is_exclusive));
            let Some(Client { keys, .. }) = self.clients.get_mut(&id) else { return };
            if is_taken {
                refusals.push(format!("Could not reserve key \"{}\"", printable(key)).into());
            } else if keys.iter().all(|held| held.key != key) {
                match limits::LCDPROC_KEYS.check(keys.len() + 1) {
                    Ok(()) => keys.push(Reservation { key: key.to_owned(), is_exclusive }),
                    Err(error) => refusals.push(Huh::over_limit(error)),
                }
            }
        }
        if let Some(client) = self.clients.get_mut(&id) {
            for reason in refusals {
                client.outbox.refuse(reason);
            }
        }
    }

    /// Carries out a command that is answered with `success`. False if its arguments fit no form of it.
    fn change(&mut self, id: ClientId, words: &[&str]) -> Outcome<bool> {
        let serial = self.next_serial();
        let grid = self.geometry.grid;
        let Some(client) = self.clients.get_mut(&id) else { return Ok(true) };
        match *words {
            ["output", value] if matches!(value, "on" | "off") || is_integer(value) => {}
            ["output", _] => return Err("invalid parameter...".into()),
            ["backlight", mode] => _ = Light::change(&mut client.light, mode),
            ["client_set", "-name" | "name", name] => client.name = Some(showable(name)),
            ["client_set", option, _] => {
                return Err(
                    format!("invalid parameter ({})", printable(option.trim_start_matches('-'))).into()
                );
            }
            ["client_add_key", _, ..] => self.reserve_keys(id, &words[1..]),
            ["client_del_key", _, ..] => client.keys.retain(|held| !words[1..].contains(&held.key.as_str())),
            ["screen_add", screen] if client.screen(screen).is_some() => {
                return Err("Screen already exists".into());
            }
            ["screen_add", screen] => {
                limits::LCDPROC_SCREENS.check(client.screens.len() + 1).map_err(Huh::over_limit)?;
                client.screens.push(Screen::new(screen, serial, grid));
            }
            ["screen_del", screen] => {
                client.screen(screen).ok_or("Unknown screen id")?;
                client.screens.retain(|other| other.id != screen);
            }
            ["widget_add", screen, widget, kind, ref rest @ ..] if rest.len() <= 2 => {
                add_widget(client, [screen, widget, kind], rest)?
            }
            ["widget_del", screen, widget] => {
                client
                    .screen(screen)
                    .ok_or("Invalid screen id")?
                    .widgets
                    .remove(widget)
                    .ok_or("Invalid widget id")?;
            }
            ["widget_set", screen, widget, _, ..] => {
                let screen = client.screen(screen).ok_or("Unknown screen id")?;
                screen.widgets.find(widget).ok_or("Unknown widget id")?.set(&words[3..])?;
            }
            _ => return self.navigator.execute(&mut self.clients, id, words),
        }
        Ok(true)
    }

    /// Carries out a command and replies, unless it is refused.
    fn execute(&mut self, id: ClientId, words: &[&str]) -> Outcome {
        let (Some(client), Some(&name)) = (self.clients.get_mut(&id), words.first()) else { return Ok(()) };
        // Any web page can make a browser post lines of its choosing to a local port.
        client.has_left = name == "bye" || name == "POST";
        let known = COMMANDS.iter().find(|(known, _)| *known == name);
        let (_, usage) = known.ok_or_else(|| format!("Invalid command \"{}\"", printable(name)))?;
        if name.contains("_add") || matches!(name, "widget_set" | "menu_set_item") {
            client.check_room(words)?;
        }
        let Client { outbox, has_greeted, screens, .. } = client;
        match *words {
            ["bye", ..] => {}
            ["hello", ref extra @ ..] => {
                let Geometry { grid, cell } = self.geometry;
                if !extra.is_empty() {
                    outbox.refuse("extra parameters ignored");
                }
                *has_greeted = true;
                outbox.say(&format!(
                    "connect LCDproc 0.5.9 protocol 0.3 lcd wid {} hgt {} cellwid {} cellhgt {}",
                    grid.width, grid.height, cell.width, cell.height
                ));
            }
            _ if !*has_greeted => return Err(format!("Function returned error \"{name}\"").into()),
            ["noop", ..] => outbox.say("noop complete"),
            ["info", ..] => outbox.say(concat!("lcdd ", env!("CARGO_PKG_VERSION"))),
            ["sleep", seconds] if is_integer(seconds) => {
                outbox.say(&format!("sleeping {seconds} seconds"));
                return Err("ignored (not fully implemented)".into());
            }
            ["sleep", _] => return Err("invalid parameter...".into()),
            ["screen_set", _] => return Err("What do you want to set?".into()),
            ["screen_set", screen, ref options @ ..] => {
                let screen =
                    screens.iter_mut().find(|other| other.id == screen).ok_or("Unknown screen id")?;
                screen.set_all(options, outbox);
            }
            _ if self.change(id, words)? => {
                if let Some(client) = self.clients.get_mut(&id) {
                    client.outbox.report(Ok(()));
                }
            }
            _ => return Err(format!("Usage: {name} {usage}").into()),
        }
        Ok(())
    }
}
