//! Keeps a client that does not read its signals from blocking the daemon's connection.
//!
//! A broadcast cannot leave anybody out. So for as long as a subscriber is far behind, each signal is
//! addressed to the other subscribers, one by one.

use std::collections::BTreeSet;

use zbus::{MatchRule, Message, Structure};

use super::names::{NAME, ROOT};
use super::outbox::Outbox;

/// How many signals are sent between two looks at every subscriber.
pub const REVIEW_EVERY: usize = 1024;
/// How many messages a subscriber may leave unread.
const ALLOWANCE: usize = 4096;

/// A client with match rules that our signals may meet.
struct Subscriber {
    name: String,
    rules: Vec<MatchRule<'static>>,
}

impl Subscriber {
    fn wants(&self, signal: &Message) -> bool {
        self.rules.iter().any(|rule| rule.matches(signal).unwrap_or(true))
    }
}

pub struct Audience {
    outbox: Outbox,
    own_name: String,
    sent_since_review: usize,
    /// The subscribers that do not read.
    deaf: BTreeSet<String>,
}

impl Audience {
    pub fn new(outbox: Outbox) -> Self {
        let own_name = outbox.connection.unique_name().map(ToString::to_string).unwrap_or_default();
        Self { outbox, own_name, sent_since_review: 0, deaf: BTreeSet::new() }
    }

    /// None if the rule is for another sender. One that cannot be read is taken to match all of ours.
    fn rule_for_us(&self, text: &str) -> Option<MatchRule<'static>> {
        let catch_all = format!("path_namespace='{ROOT}'");
        let rule = MatchRule::try_from(text).or_else(|_| MatchRule::try_from(catch_all.as_str())).ok()?;
        let is_for_us = rule.sender().is_none_or(|sender| [NAME, &self.own_name].contains(&sender.as_str()));
        is_for_us.then(|| rule.into_owned())
    }

    /// Nobody, if the bus does not tell.
    async fn subscribers(&self) -> Vec<Subscriber> {
        let clients = self.outbox.match_rules().await.unwrap_or_default();
        let subscribers = clients.into_iter().map(|(name, rules)| Subscriber {
            name,
            rules: rules.iter().filter_map(|rule| self.rule_for_us(rule)).collect(),
        });
        subscribers.filter(|subscriber| !subscriber.rules.is_empty()).collect()
    }

    /// Finds out who does not read, and returns the other subscribers.
    async fn review(&mut self) -> Vec<Subscriber> {
        let is_thorough = self.sent_since_review >= REVIEW_EVERY;
        if is_thorough {
            self.sent_since_review = 0;
        }
        let were_deaf = std::mem::take(&mut self.deaf);
        let mut readers = Vec::new();
        for subscriber in self.subscribers().await {
            let name = &subscriber.name;
            let was_deaf = were_deaf.contains(name);
            // One that hovers at the limit must not come and go, with a warning each time.
            let allowance = if was_deaf { ALLOWANCE / 2 } else { ALLOWANCE };
            if (is_thorough || was_deaf) && self.outbox.held_for(name).await.messages > allowance {
                if !was_deaf {
                    tracing::warn!(
                        "the client {name} does not read its signals, and gets none until it does"
                    );
                }
                self.deaf.insert(subscriber.name);
            } else {
                readers.push(subscriber);
            }
        }
        readers
    }

    /// A copy of `signal` for `client` alone. It names its sender, for the rules that ask for one.
    fn addressed(&self, signal: &Message, client: &str) -> Option<Message> {
        let header = signal.header();
        let body = signal.body();
        let copy = Message::signal(header.path()?, header.interface()?, header.member()?);
        let arguments: Structure<'_> = body.deserialize().ok()?;
        copy.sender(self.own_name.as_str()).destination(client).build(&arguments).ok()
    }

    /// Sends `signals` to every subscriber that reads.
    pub async fn tell(&mut self, signals: &[Message]) {
        self.sent_since_review += signals.len();
        // The subscribers are listed afresh each time, so that a new one misses nothing.
        let is_due = !self.deaf.is_empty() || self.sent_since_review >= REVIEW_EVERY;
        let readers = if is_due { self.review().await } else { Vec::new() };
        for signal in signals {
            if self.deaf.is_empty() {
                self.outbox.send(signal).await;
                continue;
            }
            for reader in &readers {
                if let Some(copy) = self.addressed(signal, &reader.name).filter(|copy| reader.wants(copy)) {
                    self.outbox.send(&copy).await;
                }
            }
        }
    }
}
