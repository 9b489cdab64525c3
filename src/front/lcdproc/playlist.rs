//! Whose turn it is.

use std::time::Instant;

use super::client::{Client, ClientId, Clients};
use super::screen::{Priority, Screen, TICK};

/// A screen's time on the display.
pub struct Turn {
    pub client: ClientId,
    pub since: Instant,
    serial: u64,
    id: String,
}

/// Which screen the user wants.
#[derive(Clone, Copy)]
pub enum Skip {
    Forwards,
    Backwards,
}

#[derive(Default)]
pub struct Playlist {
    pub turn: Option<Turn>,
    /// The user has stopped the rotation.
    pub is_held: bool,
    pub skip: Option<Skip>,
}

fn screens(clients: &Clients) -> impl Iterator<Item = (ClientId, &Screen)> {
    clients.iter().flat_map(|(&id, client)| client.screens.iter().map(move |screen| (id, screen)))
}

/// The screens of the highest priority, in order.
fn rivals(clients: &Clients) -> Vec<(ClientId, &Screen)> {
    let top = screens(clients).map(|(_, screen)| screen.priority as u8).max();
    let is_rival =
        |screen: &Screen| Some(screen.priority as u8) == top && screen.priority != Priority::Hidden;
    let mut rivals: Vec<_> = screens(clients).filter(|(_, screen)| is_rival(screen)).collect();
    rivals.sort_unstable_by_key(|(_, screen)| screen.serial);
    rivals
}

fn run_down_timeouts(clients: &mut Clients, now: Instant) {
    for client in clients.values_mut() {
        client.screens.retain_mut(|screen| {
            screen.timeout.as_mut().is_none_or(|timeout| {
                timeout.left = timeout.left.saturating_sub(now - timeout.since.take().unwrap_or(now));
                !timeout.left.is_zero()
            })
        });
    }
}

impl Playlist {
    pub fn visible<'a>(&self, clients: &'a Clients) -> Option<(&'a Client, &'a Screen)> {
        let turn = self.turn.as_ref()?;
        let client = clients.get(&turn.client)?;
        Some((client, client.screens.iter().find(|screen| screen.serial == turn.serial)?))
    }

    /// When the visible screen must make way for another.
    fn end_of_turn(&self, clients: &Clients) -> Option<Instant> {
        let (_, screen) = self.visible(clients)?;
        let turn = self.turn.as_ref()?;
        let rotates = matches!(screen.priority, Priority::Info | Priority::Foreground) && !self.is_held;
        (rotates && rivals(clients).len() > 1).then(|| turn.since + TICK * screen.duration as u32)
    }

    /// When `advance` next has work.
    pub fn deadline(&self, clients: &Clients) -> Option<Instant> {
        let timeout = self.visible(clients)?.1.timeout.as_ref();
        let expiry = timeout.and_then(|timeout| Some(timeout.since? + timeout.left));
        expiry.into_iter().chain(self.end_of_turn(clients)).min()
    }

    fn choose(&mut self, clients: &Clients, now: Instant) -> Option<Turn> {
        let rivals = rivals(clients);
        let last = self.turn.as_ref().map_or(0, |turn| turn.serial);
        let next = rivals.partition_point(|(_, screen)| screen.serial <= last);
        let is_staying = rivals.iter().any(|(_, screen)| screen.serial == last);
        let is_over = self.end_of_turn(clients).is_some_and(|end| end <= now);
        let index = match self.skip.take() {
            Some(Skip::Backwards) if is_staying => next + 2 * rivals.len() - 2,
            None if is_staying && !is_over => next - 1,
            _ => next,
        };
        let (client, screen) = rivals[index.checked_rem(rivals.len())?];
        Some(Turn { client, since: now, serial: screen.serial, id: screen.id.clone() })
    }

    /// Drops a screen whose time is up, and gives the turn to the one that should have it.
    pub fn advance(&mut self, clients: &mut Clients, now: Instant) {
        run_down_timeouts(clients, now);
        let chosen = self.choose(clients, now);
        self.hand_over(clients, chosen, now);
    }

    /// The same while the menu covers the display, so that no screen has the turn.
    pub fn pause(&mut self, clients: &mut Clients, now: Instant) {
        run_down_timeouts(clients, now);
        self.skip = None;
        self.hand_over(clients, None, now);
    }

    fn hand_over(&mut self, clients: &mut Clients, chosen: Option<Turn>, now: Instant) {
        if chosen.as_ref().map(|turn| turn.serial) != self.turn.as_ref().map(|turn| turn.serial) {
            for (turn, event) in [(&self.turn, "ignore"), (&chosen, "listen")] {
                if let Some((turn, client)) =
                    turn.as_ref().and_then(|turn| Some((turn, clients.get_mut(&turn.client)?)))
                {
                    client.outbox.say(&format!("{event} {}", turn.id));
                }
            }
            self.turn = chosen;
        }
        let visible = self.turn.as_ref().and_then(|turn| clients.get_mut(&turn.client)?.screen(&turn.id));
        if let Some(timeout) = visible.and_then(|screen| screen.timeout.as_mut()) {
            timeout.since = Some(now);
        }
    }
}
