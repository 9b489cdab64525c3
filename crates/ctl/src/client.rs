//! A blocking connection to the daemon, whose errors come with a hint.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use lcdd_base::text::printable;
use lcdd_client::Bus;
use lcdd_client::names::interface::{DISPLAY, OBJECT_MANAGER};
use lcdd_client::names::{NAME, ROOT, path_of};
use serde::Serialize;
use serde_json::Value;
use tokio::runtime::Runtime;
use tokio::signal::unix::{SignalKind, signal};
use zbus::{Connection, DBusError, DynamicType, Message, OwnedObjectPath, OwnedVariant, Variant};

use super::{Cause, Failure, Result};

/// A Pi Zero takes a good part of this to decode the largest picture.
pub(super) const TIMEOUT: Duration = Duration::from_secs(120);

/// A display or a layer, with its properties as they were when it was listed.
#[derive(Clone, Debug)]
pub(super) struct Object {
    /// `front`, or `front/clock`.
    pub name: String,
    pub path: String,
    pub properties: BTreeMap<String, Value>,
}

impl Object {
    pub fn is_layer(&self) -> bool {
        self.name.contains('/')
    }

    pub fn display_name(&self) -> &str {
        self.name.split('/').next().unwrap_or_default()
    }

    pub fn display_path(&self) -> String {
        path_of(self.display_name(), None)
    }

    pub fn number(&self, property: &str) -> u32 {
        self.properties.get(property).and_then(Value::as_u64).unwrap_or(0) as u32
    }

    pub fn text(&self, property: &str) -> &str {
        self.properties.get(property).and_then(Value::as_str).unwrap_or_default()
    }

    /// The strings of an `as`.
    pub fn texts(&self, property: &str) -> Vec<&str> {
        let items = self.properties.get(property).and_then(Value::as_array);
        items.into_iter().flatten().filter_map(Value::as_str).collect()
    }

    pub fn has_cells(&self) -> bool {
        self.text("Kind") == "character"
    }
}

fn json(value: &Variant<'_>) -> Value {
    match value {
        Variant::Bool(value) => (*value).into(),
        Variant::I32(value) => (*value).into(),
        Variant::U32(value) => (*value).into(),
        Variant::U64(value) => (*value).into(),
        Variant::Str(value) => value.as_str().into(),
        Variant::Array(items) => items.iter().map(json).collect(),
        Variant::Dict(entries) => entries
            .iter()
            .map(|(key, value)| (json(key).as_str().unwrap_or_default().to_owned(), json(value)))
            .collect(),
        _ => Value::Null,
    }
}

impl From<zbus::Error> for Failure {
    fn from(error: zbus::Error) -> Self {
        let (name, message) = match &error {
            zbus::Error::MethodError(name, message, _) => {
                (name.to_string(), message.clone().unwrap_or_default())
            }
            zbus::Error::FDO(error) => {
                (error.name().to_string(), error.description().unwrap_or_default().to_owned())
            }
            zbus::Error::InputOutput(_) => {
                return Self(Cause::NoDaemon, format!("lcdd does not answer: {error}"));
            }
            _ => return Self(Cause::Refused, error.to_string()),
        };
        let is_absent =
            ["ServiceUnknown", "NameHasNoOwner", "NoReply", ".Spawn.", "org.freedesktop.systemd1."]
                .iter()
                .any(|part| name.contains(part));
        match name.rsplit('.').next() {
            _ if is_absent => Self(
                Cause::NoDaemon,
                "lcdd is not running on this bus; start it with `sudo systemctl start lcdd`, or give --bus"
                    .to_owned(),
            ),
            Some("AccessDenied") => Self(
                Cause::Denied,
                "access denied; join the group video with `sudo usermod -aG video $USER`, and log in again"
                    .to_owned(),
            ),
            Some("DeviceFailed") => Self(
                Cause::PanelFailed,
                format!("the panel cannot be reached: {message}\n`lcdctl doctor` may tell more"),
            ),
            Some("UnknownInterface") if message.contains("Simulator") => {
                Self(Cause::Refused, "this needs a daemon that runs with --simulate".to_owned())
            }
            _ => Self(Cause::Refused, message),
        }
    }
}

/// What a reply to `GetManagedObjects` lists: every display, each followed by its layers.
pub(super) fn objects_in(reply: &Message) -> Result<Vec<Object>> {
    type Interfaces = HashMap<String, HashMap<String, OwnedVariant>>;
    let listed: HashMap<OwnedObjectPath, Interfaces> = reply.body().deserialize()?;
    let mut objects: Vec<Object> = listed
        .into_iter()
        .map(|(path, interfaces)| Object {
            name: lcdd_base::text::escaped(path.trim_start_matches(ROOT).trim_start_matches('/')),
            path: path.to_string(),
            properties: interfaces
                .into_values()
                .flatten()
                .map(|(name, value)| (name, json(&value)))
                .collect(),
        })
        .collect();
    objects.sort_by(|first, second| first.name.cmp(&second.name));
    Ok(objects)
}

/// The displays among `objects`: all, or the one `wanted`.
pub(super) fn choose<'a>(objects: &'a [Object], wanted: Option<&str>) -> Result<Vec<&'a Object>> {
    let chosen: Vec<&Object> = objects
        .iter()
        .filter(|object| wanted.map_or(!object.is_layer(), |name| object.name == name))
        .collect();
    let Some(name) = wanted.filter(|_| chosen.is_empty()) else { return Ok(chosen) };
    let message = match name.split_once('/') {
        Some((display, layer)) if objects.iter().any(|object| object.name == display) => {
            let layers =
                objects.iter().filter_map(|object| object.name.strip_prefix(display)?.strip_prefix('/'));
            let layer = printable(layer);
            let layers = layers.collect::<Vec<_>>().join(", ");
            format!("{display} has no layer \"{layer}\"; it has [{layers}], and `lcdctl layer add` makes one")
        }
        other => {
            let display = printable(other.map_or(name, |(display, _)| display));
            format!("there is no display \"{display}\"; there are [{}]", names(objects))
        }
    };
    Err(Failure(Cause::Usage, message))
}

fn names(objects: &[Object]) -> String {
    objects.iter().map(|object| object.name.as_str()).collect::<Vec<_>>().join(", ")
}

pub(super) fn runtime() -> Result<Runtime> {
    let built = tokio::runtime::Builder::new_current_thread().enable_all().build();
    built.map_err(|error| Failure(Cause::Refused, format!("cannot start an event loop: {error}")))
}

/// A connection whose calls give up after `timeout`, if there is one.
pub(super) async fn connect(bus: &Bus, timeout: Option<Duration>) -> Result<Connection> {
    let builder = timeout.into_iter().fold(bus.builder(), |builder, time| builder.method_timeout(time));
    builder.build().await.map_err(|error| {
        let message = format!("cannot connect to {bus}: {error}; is D-Bus running? --bus chooses another");
        Failure(Cause::NoDaemon, message)
    })
}

pub(super) struct Client {
    pub connection: Connection,
    pub runtime: Runtime,
}

impl Client {
    pub fn connect(bus: &Bus) -> Result<Self> {
        let runtime = runtime()?;
        let connection = runtime.block_on(connect(bus, Some(TIMEOUT)))?;
        Ok(Self { connection, runtime })
    }

    pub fn call(
        &self,
        path: &str,
        interface: &str,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Result<Message> {
        Ok(self.runtime.block_on(self.connection.call_method(
            Some(NAME),
            path,
            Some(interface),
            method,
            body,
        ))?)
    }

    /// Whether the daemon is on the bus. Unlike a call, asking does not start it.
    pub fn is_daemon_running(&self) -> Result<bool> {
        let bus = Some("org.freedesktop.DBus");
        Ok(self
            .runtime
            .block_on(self.connection.call_method(bus, "/org/freedesktop/DBus", bus, "NameHasOwner", &NAME))?
            .body()
            .deserialize()?)
    }

    /// Waits until the panel shows what was drawn on `target`.
    pub fn flush(&self, target: &Object) -> Result<()> {
        self.call(&target.display_path(), DISPLAY, "Flush", &()).map(drop)
    }

    /// Every display, each followed by its layers.
    pub fn objects(&self) -> Result<Vec<Object>> {
        objects_in(&self.call(ROOT, OBJECT_MANAGER, "GetManagedObjects", &())?)
    }

    /// All displays, or the one that is or has what is `wanted`.
    pub fn displays(&self, wanted: Option<&str>) -> Result<Vec<Object>> {
        Ok(choose(&self.objects()?, wanted.and_then(|name| name.split('/').next()))?
            .into_iter()
            .cloned()
            .collect())
    }

    /// The display or layer that is `wanted`, or else the only display.
    pub fn target(&self, wanted: Option<&str>) -> Result<Object> {
        let objects = self.objects()?;
        match choose(&objects, wanted)?.as_slice() {
            &[only] => Ok(only.clone()),
            [] => Err(Failure(
                Cause::Refused,
                format!("lcdd has no display; add one to {}, and reload it", lcdd_config::DEFAULT_PATH),
            )),
            _ => Err(Failure(
                Cause::Usage,
                format!("choose a display with -d; there are [{}]", names(&objects)),
            )),
        }
    }

    /// From now on SIGINT and SIGTERM no longer kill. The result waits for a time, and says false if one came.
    pub fn catch_interrupts(&self) -> impl FnMut(Duration) -> bool {
        let _context = self.runtime.enter();
        let mut signals = signal(SignalKind::interrupt()).ok().zip(signal(SignalKind::terminate()).ok());
        move |duration| {
            let interrupted = async {
                let Some((interrupt, terminate)) = &mut signals else { return std::future::pending().await };
                tokio::select! { _ = interrupt.recv() => {}, _ = terminate.recv() => {} }
            };
            self.runtime.block_on(async { tokio::time::timeout(duration, interrupted).await.is_err() })
        }
    }
}
