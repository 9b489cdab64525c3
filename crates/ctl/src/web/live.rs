//! The latest news of the displays, and a stream of it for each browser.
//!
//! Nothing is queued. A browser that reads slowly skips to the newest, and holds up nobody.

use std::collections::BTreeMap;
use std::convert::Infallible;

use axum::body::{Body, Bytes};
use tokio::sync::{Notify, watch};

/// What a packet is about. A newer one replaces the older.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    /// Which displays there are and how they are, or why that is not known.
    Displays,
    /// What one shows.
    Glass(String),
}

type Packets = BTreeMap<Topic, Bytes>;

#[derive(Default)]
pub struct Live {
    latest: watch::Sender<Packets>,
    arrival: Notify,
}

impl Live {
    pub fn publish(&self, topic: Topic, packet: Bytes) {
        self.latest.send_if_modified(|latest| latest.insert(topic, packet.clone()) != Some(packet));
    }

    /// Drops what the displays showed, since they may now be others.
    pub fn forget_glasses(&self) {
        self.latest.send_modify(|latest| latest.retain(|topic, _| *topic == Topic::Displays));
    }

    /// Runs `work` from when a browser watches until none does.
    pub async fn while_watched(&self, work: impl Future<Output = ()>) {
        while self.latest.is_closed() {
            self.arrival.notified().await;
        }
        tokio::select! {
            () = work => {}
            () = self.latest.closed() => {}
        }
        self.latest.send_modify(Packets::clear);
    }

    /// All that is known, and then each change, for ever.
    pub fn stream(&self) -> Body {
        let mut news = self.latest.subscribe();
        news.mark_changed();
        self.arrival.notify_one();
        Body::from_stream(futures_util::stream::unfold(
            (news, Packets::new()),
            |(mut news, mut sent)| async {
                loop {
                    news.changed().await.ok()?;
                    let latest = news.borrow_and_update().clone();
                    let fresh = latest.iter().filter(|&(topic, packet)| sent.get(topic) != Some(packet));
                    let chunk = fresh.map(|(_, packet)| &packet[..]).collect::<Vec<_>>().concat();
                    sent = latest;
                    if !chunk.is_empty() {
                        return Some((Ok::<_, Infallible>(chunk), (news, sent)));
                    }
                }
            },
        ))
    }
}
