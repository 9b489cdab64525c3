//! The ways in which a value is set: by a client, and by a person at a page's controls.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use lcdd_base::error::{Error, Result};
use lcdd_base::limits;
use lcdd_values::builtin::Builtin;
use lcdd_values::{Json, check_name};

use super::Values;
use super::pushed::{Content, picture};
use super::saver::Saving;

fn refusal(name: &str, source: &str) -> Error {
    Error::InvalidArgument(format!("the value {name} is {source}; choose another name"))
}

impl Values {
    /// Refuses the name of a value that clients cannot set.
    fn check_pushable(&self, name: &str) -> Result<()> {
        check_name(name)?;
        if let Some(source) = self.sensors.lock().source(name) {
            let article = if source.key() == "interface" { "an" } else { "a" };
            return Err(refusal(
                name,
                &format!("read from {article} {}, as [value.{name}] says", source.key()),
            ));
        }
        match Builtin::named(name) {
            Some(_) => Err(refusal(name, "built in")),
            None => Ok(()),
        }
    }

    async fn announce_and_await(&self, name: &str, saving: Option<Saving>) {
        self.announce(name);
        if let Some(saving) = saving {
            // A value that cannot be saved shows all the same.
            let _ = saving.await;
        }
    }

    /// Sets a value from its text, for `life` or for good. It returns once that is saved.
    ///
    /// An empty text removes the value, and with it what a person has chosen.
    pub async fn push(&self, name: &str, text: &str, life: Option<Duration>) -> Result<()> {
        self.check_pushable(name)?;
        limits::VALUE_BYTES.check(text.len())?;
        let saving = if text.is_empty() {
            self.chosen.lock().forget(name);
            self.pushed.lock().remove(name)
        } else {
            Some(self.pushed.lock().set(name, Content::Text(text.to_owned()), life)?)
        };
        self.announce_and_await(name, saving).await;
        Ok(())
    }

    /// Sets a value to a picture, whose `pixels` are RGB or RGBA. It returns once that is saved.
    pub async fn push_picture(
        &self,
        name: &str,
        [width, height]: [u32; 2],
        pixels: &[u8],
        life: Option<Duration>,
    ) -> Result<()> {
        self.check_pushable(name)?;
        let picture = picture::from_pixels(width, height, pixels)?;
        let saving = self.pushed.lock().set(name, Content::Picture(picture), life)?;
        self.announce_and_await(name, Some(saving)).await;
        Ok(())
    }

    /// Sets a value as a person has chosen it. It shows at once, and this waits for nothing.
    ///
    /// A value with a source returns to what that says, unless it confirms the choice within a few seconds.
    /// For any other the choice outlives a reboot, and shows whenever no client has pushed the value since.
    pub fn choose(&self, name: &str, value: Json) -> Result<()> {
        check_name(name)?;
        limits::VALUE_BYTES.check(value.as_str().len())?;
        let has_source = self.sensors.lock().source(name).is_some();
        if has_source {
            let until = self.chosen.lock().await_confirmation(name, value, Instant::now());
            self.sensors.lock().hurry(name, until);
        } else {
            self.check_pushable(name)?;
            self.chosen.lock().keep(name, value)?;
            self.pushed.lock().remove(name);
        }
        self.announce(name);
        Ok(())
    }

    /// Replaces what values without a source are while nobody has chosen or pushed them.
    pub fn set_defaults(&self, defaults: BTreeMap<String, Json>) {
        let names = self.chosen.lock().set_defaults(defaults);
        for name in names {
            self.announce(&name);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::sync::Arc;

    use lcdd_values::clock::Moment;
    use serde_json::{Value, json};

    use super::*;

    /// As after a reboot, if `runtime` is a new name.
    fn open(folder: &Path, runtime: &str) -> Arc<Values> {
        let values = Values::open(&folder.join(runtime), &folder.join("state"));
        values.set_defaults([("target".to_owned(), json!(20).into())].into());
        values
    }

    fn shown(values: &Arc<Values>, name: &str, now: Moment) -> Value {
        values.read(name, now).value.unwrap_or_default().tree()
    }

    #[tokio::test]
    async fn a_choice_replaces_the_default_and_outlives_a_reboot() {
        let folder = tempfile::tempdir().unwrap();
        let target = |values: &Arc<Values>| shown(values, "target", Moment::now());
        let values = open(folder.path(), "first");
        assert_eq!(target(&values), 20);
        values.push("target", "18", None).await.unwrap();
        values.choose("target", json!(21.5).into()).unwrap();
        assert_eq!(target(&values), 21.5);
        values.push("target", "16", None).await.unwrap();
        assert_eq!(target(&values), 16);
        assert!(values.choose("cpu", json!(1).into()).unwrap_err().to_string().contains("built in"));
        values.close().await;
        let file = std::fs::read_to_string(folder.path().join("state/chosen")).unwrap();
        assert_eq!(file, "lcdd-chosen 1\n{\"target\":21.5}\n");

        let values = open(folder.path(), "second");
        assert_eq!(target(&values), 21.5);
        values.push("target", "", None).await.unwrap();
        assert_eq!(target(&values), 20);
        values.close().await;
        assert_eq!(target(&open(folder.path(), "third")), 20);
    }

    #[tokio::test]
    async fn a_choice_yields_to_a_source_that_does_not_confirm_it() {
        let folder = tempfile::tempdir().unwrap();
        let (file, config) = (folder.path().join("lamp"), folder.path().join("lcdd.toml"));
        std::fs::write(&config, format!("[value.lamp]\nfile = {file:?}\nevery = 3600")).unwrap();
        let values = open(folder.path(), "run");
        values.configure(&lcdd_config::Config::load(&config).unwrap().pages.sensors);
        let start = Moment::now();
        let after_reading = async |text: &str, second: u64| {
            std::fs::write(&file, text).unwrap();
            let now = start.after(Duration::from_secs(second));
            let read = values.sensor_read.notified();
            values.read("lamp", now);
            tokio::time::timeout(Duration::from_secs(60), read).await.unwrap();
            shown(&values, "lamp", now)
        };
        assert_eq!(after_reading("OFF", 0).await, "OFF");

        values.choose("lamp", json!("on").into()).unwrap();
        assert_eq!(after_reading("OFF", 1).await, "on");
        // Once the source has agreed, it has the word again.
        assert_eq!(after_reading("true", 2).await, "true");
        assert_eq!(after_reading("OFF", 3).await, "OFF");

        values.choose("lamp", json!("on").into()).unwrap();
        assert_eq!(after_reading("OFF", 4).await, "on");
        assert_eq!(after_reading("OFF", 600).await, "OFF");
        values.close().await;
        assert!(!folder.path().join("state").exists());
    }
}
