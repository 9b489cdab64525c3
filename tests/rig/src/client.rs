//! A blocking D-Bus client. An object is named `front` or `front/layer`, and a method `Canvas.Print`.

use std::collections::{BTreeMap, HashMap};

use futures_util::StreamExt;
use serde::Serialize;
use zbus::{
    Connection, DBusError, DynamicType, Message, MessageStream, OwnedObjectPath, OwnedVariant, Variant,
};

use super::{PATIENCE, Picture};

pub fn object_path(object: &str) -> String {
    format!("/org/lcdd1/{object}").trim_end_matches('/').to_owned()
}

pub fn split_method(method: &str) -> (String, &str) {
    let (interface, method) = method.split_once('.').unwrap();
    let is_standard = ["Peer", "Properties", "Introspectable", "ObjectManager"].contains(&interface);
    (format!("{}.{interface}", if is_standard { "org.freedesktop.DBus" } else { "org.lcdd1" }), method)
}

pub type Options = HashMap<&'static str, Variant<'static>>;

/// An `a{sv}`: `options!(x = 3, fit = "none")`.
#[macro_export]
macro_rules! options {
    ($($name:ident = $value:expr),* $(,)?) => {
        $crate::Options::from([$((stringify!($name), zbus::Variant::from($value))),*])
    };
}

/// An error reply: the last part of its name, and its message.
#[derive(Debug, PartialEq, Eq)]
pub struct Refusal(pub String, pub String);

impl Refusal {
    #[track_caller]
    pub fn is(&self, name: &str, part_of_message: &str) {
        assert!(
            self.0 == name && self.1.contains(part_of_message),
            "expected {name} with {part_of_message:?}, got {self:?}"
        );
    }
}

pub struct Client {
    pub connection: Connection,
    pub runtime: tokio::runtime::Runtime,
}

impl Client {
    pub fn connect(address: &str) -> Self {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let connection = runtime.block_on(async {
            zbus::connection::Builder::address(address).method_timeout(PATIENCE).build().await.unwrap()
        });
        Self { connection, runtime }
    }

    pub fn try_call(
        &self,
        object: &str,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Result<Message, Refusal> {
        let (interface, method) = split_method(method);
        let call = self.connection.call_method(
            Some("org.lcdd1"),
            object_path(object),
            Some(interface),
            method,
            body,
        );
        let refusal = |name: &str, message: Option<&str>| {
            Refusal(name.rsplit('.').next().unwrap().to_owned(), message.unwrap_or_default().to_owned())
        };
        self.runtime.block_on(call).map_err(|error| match error {
            zbus::Error::MethodError(name, message, _) => refusal(&name, message.as_deref()),
            zbus::Error::FDO(error) => refusal(&error.name(), error.description()),
            other => panic!("{method}: {other}"),
        })
    }

    #[track_caller]
    pub fn call(&self, object: &str, method: &str, body: &(impl Serialize + DynamicType)) -> Message {
        self.try_call(object, method, body).unwrap()
    }

    #[track_caller]
    pub fn refusal(&self, object: &str, method: &str, body: &(impl Serialize + DynamicType)) -> Refusal {
        self.try_call(object, method, body).expect_err("the call should have been refused")
    }

    /// A call that has yet to be sent.
    pub fn message(object: &str, method: &str, body: &(impl Serialize + DynamicType)) -> Message {
        let (interface, method) = split_method(method);
        Message::method_call(object_path(object), method)
            .destination("org.lcdd1")
            .interface(interface)
            .build(body)
            .unwrap()
    }

    /// Sends calls without waiting for, or reading, anything.
    pub fn send(&self, calls: &[Message]) {
        self.runtime.block_on(self.connection.send_all(calls)).unwrap();
    }

    /// Sends all of `calls` at once, and returns the replies in the order in which they came.
    pub fn pipeline(&self, calls: &[Message]) -> Vec<Message> {
        self.runtime.block_on(async {
            let is_reply = |message: &Message| message.header().reply_serial().is_some();
            let replies = MessageStream::from(&self.connection)
                .filter_map(async |message| message.ok().filter(is_reply))
                .take(calls.len());
            let (sent, replies) = tokio::join!(
                self.connection.send_all(calls),
                tokio::time::timeout(PATIENCE, replies.collect())
            );
            sent.unwrap();
            replies.expect("a reply is missing")
        })
    }

    #[track_caller]
    pub fn get<T: TryFrom<OwnedVariant, Error: std::fmt::Debug>>(&self, object: &str, property: &str) -> T {
        self.call(object, "Properties.Get", &("", property))
            .body()
            .deserialize::<OwnedVariant>()
            .unwrap()
            .try_into()
            .unwrap()
    }

    pub fn try_set(
        &self,
        object: &str,
        property: &str,
        value: impl Into<Variant<'static>>,
    ) -> Result<(), Refusal> {
        let interface = if object.contains('/') { "org.lcdd1.Layer" } else { "org.lcdd1.Display" };
        self.try_call(object, "Properties.Set", &(interface, property, value.into())).map(drop)
    }

    #[track_caller]
    pub fn set(&self, object: &str, property: &str, value: impl Into<Variant<'static>>) {
        self.try_set(object, property, value).unwrap();
    }

    /// An `a{st}` property.
    #[track_caller]
    pub fn counts(&self, display: &str, property: &str) -> BTreeMap<String, u64> {
        self.get::<HashMap<String, u64>>(display, property).into_iter().collect()
    }

    #[track_caller]
    pub fn statistic(&self, display: &str, name: &str) -> u64 {
        self.counts(display, "Statistics")[name]
    }

    /// The displays and their layers, in order.
    #[track_caller]
    pub fn objects(&self) -> Vec<String> {
        let reply = self.call("", "ObjectManager.GetManagedObjects", &());
        let objects: HashMap<OwnedObjectPath, HashMap<String, HashMap<String, OwnedVariant>>> =
            reply.body().deserialize().unwrap();
        let mut names: Vec<String> =
            objects.keys().map(|path| path.as_str().trim_start_matches("/org/lcdd1/").to_owned()).collect();
        names.sort();
        names
    }

    /// The rows of the simulated glass, without the spaces at their ends.
    #[track_caller]
    pub fn text(&self, display: &str) -> Vec<String> {
        let rows: Vec<String> = self.call(display, "Display.ReadText", &()).body().deserialize().unwrap();
        rows.iter().map(|row| row.trim_end().to_owned()).collect()
    }

    /// The simulated glass.
    #[track_caller]
    pub fn picture(&self, display: &str) -> Picture {
        Picture::decode(self.call(display, "Display.Snapshot", &()).body().deserialize().unwrap())
    }

    #[track_caller]
    pub fn print(&self, object: &str, text: &str) {
        self.call(object, "Canvas.Print", &text);
    }

    #[track_caller]
    pub fn fill(&self, object: &str, (x, y, width, height): (i32, i32, u32, u32), color: &str) {
        self.call(object, "Canvas.Fill", &(x, y, width, height, color));
    }

    #[track_caller]
    pub fn open_buffer(&self, layer: &str) -> std::fs::File {
        let reply = self.call(layer, "Layer.OpenBuffer", &());
        let (buffer, ..): (zbus::OwnedFd, String, u32) = reply.body().deserialize().unwrap();
        std::os::fd::OwnedFd::from(buffer).into()
    }

    #[track_caller]
    pub fn flush(&self, display: &str) {
        self.call(display, "Display.Flush", &());
    }

    #[track_caller]
    pub fn inject(&self, display: &str, fault: &str) {
        self.call(display, "Simulator.InjectFault", &fault);
    }

    /// Presses a key, or lets it go.
    #[track_caller]
    pub fn key(&self, display: &str, key: &str, is_pressed: bool) {
        self.call(display, "Simulator.InjectKey", &(key, is_pressed));
    }

    /// Presses a key and lets it go.
    #[track_caller]
    pub fn press(&self, display: &str, key: &str) {
        self.key(display, key, true);
        self.key(display, key, false);
    }

    /// Hears the daemon's signals called `member` from now on.
    pub fn listen(&self, member: &str) -> Signals<'_> {
        let rule = format!("type='signal',path_namespace='/org/lcdd1',member='{member}'");
        let stream = self.runtime.block_on(MessageStream::for_match_rule(
            rule.as_str(),
            &self.connection,
            std::num::NonZero::new(1000),
        ));
        Signals { client: self, stream: Some(stream.unwrap()) }
    }
}

pub struct Signals<'a> {
    client: &'a Client,
    stream: Option<MessageStream>,
}

impl Signals<'_> {
    #[track_caller]
    #[allow(clippy::should_implement_trait, reason = "it never ends, and fails the test if no signal comes")]
    pub fn next(&mut self) -> Message {
        let next = self
            .client
            .runtime
            .block_on(async { tokio::time::timeout(PATIENCE, self.stream.as_mut().unwrap().next()).await });
        next.expect("no signal came").unwrap().unwrap()
    }
}

impl Drop for Signals<'_> {
    fn drop(&mut self) {
        let _context = self.client.runtime.enter();
        self.stream = None;
    }
}
