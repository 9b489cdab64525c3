//! Typing a number, a text or an address with a few keys.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::item::{Item, Kind};

/// Events cut a value at 40 bytes, so a longer one is of no use.
const LONGEST: i64 = 40;

/// Where the cursor moves.
#[derive(Clone, Copy)]
pub enum Side {
    Left,
    Right,
}

/// A value that is being typed. A number or a text ends in a blank, at which Enter accepts it.
#[derive(Default)]
pub struct Editor {
    pub characters: Vec<char>,
    pub at: usize,
    /// Why the value was not accepted.
    pub complaint: &'static str,
}

/// An address with all of its zeros, so that each digit has a place.
fn padded_address(item: &Item) -> String {
    if item.is_v6 {
        let address = item.typed.parse().unwrap_or(Ipv6Addr::UNSPECIFIED);
        return address.segments().map(|group| format!("{group:04x}")).join(":");
    }
    let address = item.typed.parse().unwrap_or(Ipv4Addr::UNSPECIFIED);
    address.octets().map(|octet| format!("{octet:03}")).join(".")
}

impl Editor {
    pub fn new(item: &Item) -> Self {
        let text = match item.kind {
            Kind::Numeric => item.number.to_string(),
            Kind::Ip => padded_address(item),
            _ => item.typed.clone(),
        };
        Self { characters: text.chars().take(LONGEST as usize).collect(), ..Self::default() }
    }

    /// What may stand at the cursor, in order. None ends the value there.
    fn choices(&self, item: &Item) -> Vec<Option<char>> {
        let offered = match item.kind {
            _ if self.at as i64 >= LONGEST => String::new(),
            Kind::Ip if item.is_v6 => "0123456789abcdef".to_owned(),
            Kind::Numeric if self.at == 0 && item.least < 0 => "-0123456789".to_owned(),
            Kind::Alpha if self.at as i64 >= item.most => String::new(),
            Kind::Alpha => {
                let sets = ['A'..='Z', 'a'..='z', '0'..='9'].into_iter().zip(item.offers);
                sets.filter(|(_, is_offered)| *is_offered)
                    .flat_map(|(set, _)| set)
                    .chain(item.extra.chars())
                    .collect()
            }
            _ => "0123456789".to_owned(),
        };
        let offered = offered.chars().map(Some);
        (item.kind != Kind::Ip).then_some(None).into_iter().chain(offered).collect()
    }

    /// Turns the character at the cursor by `steps`.
    pub fn turn(&mut self, item: &Item, steps: i64) {
        let choices = self.choices(item);
        let present = self.characters.get(self.at).copied();
        let index = choices.iter().position(|&choice| choice == present).unwrap_or(0) as i64;
        match (choices[(index + steps).rem_euclid(choices.len() as i64) as usize], present) {
            (Some(character), Some(_)) => self.characters[self.at] = character,
            (Some(character), None) => self.characters.push(character),
            (None, _) => self.characters.truncate(self.at),
        }
    }

    /// Moves the cursor by one place. False if it is at that end.
    pub fn shift(&mut self, item: &Item, side: Side) -> bool {
        let is_place = |at: &usize| {
            item.kind != Kind::Ip || self.characters.get(*at).is_some_and(char::is_ascii_hexdigit)
        };
        let place = match side {
            Side::Right => (self.at + 1..=self.characters.len()).find(is_place),
            Side::Left => (0..self.at).rev().find(is_place),
        };
        self.at = place.unwrap_or(self.at);
        place.is_some()
    }

    /// Stores the value in `item` and returns it, if it is valid.
    pub fn accept(&self, item: &mut Item) -> Result<String, &'static str> {
        let text = String::from_iter(&self.characters);
        let bounds = item.least..=item.most;
        item.typed = match item.kind {
            Kind::Numeric => {
                item.number =
                    text.parse().ok().filter(|number| bounds.contains(number)).ok_or("Out of range")?;
                item.number.to_string()
            }
            Kind::Ip if item.is_v6 => text.parse::<Ipv6Addr>().map_err(|_| "Not an address")?.to_string(),
            Kind::Ip => {
                let octets: Result<Vec<u8>, _> = text.split('.').map(str::parse).collect();
                let octets = octets.ok().and_then(|octets| <[u8; 4]>::try_from(octets).ok());
                Ipv4Addr::from(octets.ok_or("Not an address")?).to_string()
            }
            _ if bounds.contains(&(self.characters.len() as i64)) => text,
            _ => return Err("Wrong length"),
        };
        Ok(item.typed.clone())
    }
}
