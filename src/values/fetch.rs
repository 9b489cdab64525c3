//! Values for a client, who unlike a page can wait a moment for a rate or a file.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use lcdd_values::builtin::{Builtin, PRIMING};
use lcdd_values::clock::Moment;

use super::Values;

impl Values {
    /// Starts the readings and the rates that are due. True if a rate needs [`PRIMING`].
    fn prepare(self: &Arc<Self>, names: &BTreeSet<String>) -> bool {
        let mut must_wait = false;
        for name in names {
            if let (None, Some(builtin)) = (self.read_sensor(name, Moment::now()), Builtin::named(name)) {
                must_wait |= self.sampler.lock().prime(builtin, Moment::now());
            }
        }
        must_wait
    }

    /// Waits for the readings of `names` that are under way. A file that is slow gives its last reading.
    async fn await_sensors(&self, names: &BTreeSet<String>) {
        let Some(latest) = self.sensors.lock().awaited_until(names) else { return };
        loop {
            let news = self.sensor_read.notified();
            let Some(until) = self.sensors.lock().awaited_until(names) else { return };
            if tokio::time::timeout_at(until.min(latest).into(), news).await.is_err() {
                return;
            }
        }
    }

    /// Sampling reads the kernel's files, which the thread that serves every client must not wait for.
    async fn in_pool<T: Default + Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Arc<Self>) -> T + Send + 'static,
    ) -> T {
        let values = Arc::clone(self);
        tokio::task::spawn_blocking(move || work(&values)).await.unwrap_or_default()
    }

    /// What `describe` makes of those of `names` that have a value, for a caller who can wait for rates and files.
    pub async fn fetch(
        self: &Arc<Self>,
        names: BTreeSet<String>,
        describe: impl Fn(&serde_json::Value) -> Option<String> + Send + 'static,
    ) -> BTreeMap<String, String> {
        let wanted = names.clone();
        if self.in_pool(move |values| values.prepare(&wanted)).await {
            tokio::time::sleep(PRIMING).await;
        }
        self.await_sensors(&names).await;
        let read_all = move |values: &Arc<Self>| {
            let now = Moment::now();
            let described = |name: String| {
                let tree = values.read(&name, now).value?.tree();
                Some((name, describe(&tree)?))
            };
            names.into_iter().filter_map(described).collect()
        };
        self.in_pool(read_all).await
    }
}
