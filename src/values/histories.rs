//! The past of the graphs that have a span. It is a file of the state folder, and so outlives a reboot.
//!
//! ```text
//! lcdd-history 1
//! {"outside @24h":{"buckets":[[4926363,7.5,360000],[4926364,7.25,41000]],"newest":4926364,"span":"24h"}}
//! ```
//!
//! A bucket is its number since 1970, its mean, and the milliseconds for which there was a value.

use std::collections::BTreeMap;
use std::sync::Arc;

use lcdd_pages::History;
use lcdd_values::clock::Moment;
use serde_json::Value;

use super::saver::Saver;
use super::state_file::StateFile;

/// Seconds between two writes. It is the most that a power cut loses.
pub const SAVING_PERIOD: u64 = 900;
/// Past this many, those that were recorded longest ago are forgotten.
const MOST_GRAPHS: usize = 64;

/// The histories of all displays, by the keys of their graphs. Each display records into copies of its own.
pub struct Histories {
    file: StateFile,
    /// None until the first graph asks for its past.
    graphs: Option<BTreeMap<String, History>>,
    /// The tick of [`SAVING_PERIOD`] in which the file was last read or written.
    saved_in: u64,
}

fn understand(tree: Value) -> Option<BTreeMap<String, History>> {
    tree.as_object()?.iter().map(|(key, stored)| Some((key.clone(), History::from_json(stored)?))).collect()
}

impl Histories {
    pub(super) fn new(saver: Arc<Saver>) -> Self {
        Self { file: StateFile { saver, name: "history", version: 1 }, graphs: None, saved_in: 0 }
    }

    fn graphs(&mut self, now: Moment) -> &mut BTreeMap<String, History> {
        self.graphs.get_or_insert_with(|| {
            self.saved_in = now.tick(SAVING_PERIOD);
            self.file.load(understand).unwrap_or_default()
        })
    }

    /// What is known of the graph with this key. The first call reads the file.
    pub fn recall(&mut self, key: &str, now: Moment) -> Option<History> {
        self.graphs(now).get(key).cloned()
    }

    /// Takes a copy of `history`, and has the file written if that is due.
    pub fn keep(&mut self, key: &str, history: &History, now: Moment) {
        let mut copy = history.clone();
        // Whoever recalls it cannot know what the value has been since.
        copy.interrupt();
        self.graphs(now).insert(key.to_owned(), copy);
        if self.saved_in != now.tick(SAVING_PERIOD) {
            self.save(now);
        }
    }

    /// Has the file written. A graph that is gone stays in it for its span, in case it comes back.
    pub(super) fn save(&mut self, now: Moment) {
        let Some(graphs) = &mut self.graphs else { return };
        let mut all: Vec<(String, History)> = std::mem::take(graphs).into_iter().collect();
        all.retain(|(_, history)| history.age(now.timestamp()) < history.span().map(|span| span.duration()));
        all.sort_by_key(|(_, history)| history.age(now.timestamp()));
        graphs.extend(all.into_iter().take(MOST_GRAPHS));
        self.file.save(&graphs.iter().map(|(key, history)| (key.clone(), history.to_json())).collect());
        self.saved_in = now.tick(SAVING_PERIOD);
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::values::saver::Medium;

    fn steady(span: &str, now: Moment) -> History {
        let mut history = History::new(span.parse().ok());
        history.record(Some(5.0), now.timestamp(), now.instant);
        history
    }

    /// The keys in the file, once all that was ordered is written.
    fn stored(saver: &Arc<Saver>) -> Vec<String> {
        let _ = saver.flush().blocking_recv();
        Histories::new(Arc::clone(saver)).graphs(Moment::now()).keys().cloned().collect()
    }

    #[test]
    fn the_file_is_written_each_quarter_of_an_hour_and_loses_graphs_that_are_gone() {
        let folder = tempfile::tempdir().unwrap();
        let saver = Arc::new(Saver::new(folder.path(), Medium::Disk));
        let mut histories = Histories::new(Arc::clone(&saver));
        let now = Moment::now();
        let start = now.after(now.next_tick(SAVING_PERIOD) - now.instant);
        let minute = |count: u64| start.after(Duration::from_secs(60 * count));
        histories.keep("gone", &steady("1h", start), start);
        for (count, expected) in
            [(14, &[][..]), (15, &["gone", "kept"]), (45, &["gone", "kept"]), (75, &["kept"])]
        {
            histories.keep("kept", &steady("1h", minute(count)), minute(count));
            assert_eq!(stored(&saver), expected, "after {count} minutes");
        }
        for count in 100..200 {
            histories.keep(&count.to_string(), &steady("4h", minute(count)), minute(count));
        }
        histories.save(minute(200));
        assert_eq!(stored(&saver), (136..200).map(|count| count.to_string()).collect::<Vec<_>>());
    }
}
