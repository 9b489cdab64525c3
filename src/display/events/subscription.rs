//! Hands each event to the subscribers that want it. Each has a queue of its own, so none waits for another.

use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use tokio::sync::Notify;

use super::Announcement;
use super::queue::Queue;

struct Subscriber {
    wants: Box<dyn Fn(&Announcement) -> bool + Send + Sync>,
    queue: Mutex<Queue>,
    /// Wakes a task.
    arrival: Notify,
    /// Wakes a thread.
    bell: Box<dyn Fn() + Send + Sync>,
}

/// Where displays send their events. Its clones share their subscribers.
#[derive(Clone, Default)]
pub struct Events(Arc<Mutex<Vec<Weak<Subscriber>>>>);

/// One subscriber's events, in order, for as long as it is kept.
pub struct Subscription(Arc<Subscriber>);

impl Events {
    /// For a task, which waits with [`Subscription::next_batch`]. `wants` must take no lock.
    pub fn subscribe(&self, wants: impl Fn(&Announcement) -> bool + Send + Sync + 'static) -> Subscription {
        self.subscribe_with_bell(wants, || {})
    }

    /// For a thread, which `bell` wakes after each event. It must not wait, nor call a display.
    pub fn subscribe_with_bell(
        &self,
        wants: impl Fn(&Announcement) -> bool + Send + Sync + 'static,
        bell: impl Fn() + Send + Sync + 'static,
    ) -> Subscription {
        let subscriber = Arc::new(Subscriber {
            wants: Box::new(wants),
            queue: Mutex::default(),
            arrival: Notify::new(),
            bell: Box::new(bell),
        });
        let mut subscribers = self.0.lock();
        subscribers.retain(|earlier| earlier.strong_count() > 0);
        subscribers.push(Arc::downgrade(&subscriber));
        Subscription(subscriber)
    }

    pub(in crate::display) fn announce(&self, announcement: &Announcement) {
        for subscriber in self.0.lock().iter().filter_map(Weak::upgrade) {
            if (subscriber.wants)(announcement) {
                subscriber.queue.lock().push(announcement);
                subscriber.arrival.notify_one();
                (subscriber.bell)();
            }
        }
    }
}

impl Subscription {
    /// All that has happened since the last call.
    pub fn take(&self) -> Vec<Announcement> {
        self.0.queue.lock().take(usize::MAX)
    }

    /// Waits for an event, and returns up to `most`. Nothing is lost if the wait is given up.
    pub async fn next_batch(&self, most: usize) -> Vec<Announcement> {
        loop {
            let batch = self.0.queue.lock().take(most);
            if !batch.is_empty() {
                return batch;
            }
            self.0.arrival.notified().await;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;
    use crate::display::{Event, Input, Routed, Taker};

    #[test]
    fn a_subscriber_that_never_reads_costs_the_others_nothing() {
        let events = Events::default();
        let (slow, quick, choosy) =
            (events.subscribe(|_| true), events.subscribe(|_| true), events.subscribe(|_| false));
        for number in 0..20_000 {
            let input = Input::key("A", number % 2 == 0);
            let event = Event::Input(Routed { input, taker: Taker::Pages, time: Instant::now() });
            let announcement = Announcement { display: "front".to_owned(), event };
            events.announce(&announcement);
            assert_eq!(quick.take(), [announcement]);
        }
        assert_eq!((slow.take().len(), choosy.take().len()), (super::super::queue::ROOM, 0));
    }
}
