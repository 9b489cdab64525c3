//! One of the daemon's objects: the untyped calls of which the proxies are made.

use std::time::Duration;
use std::{fmt, io};

use serde::Serialize;
use zbus::{Connection, DynamicType, Message, ObjectPath, OwnedVariant};

use crate::names::interface::PROPERTIES;
use crate::names::{BUS_NAME, BUS_PATH, NAME, ROOT};
use crate::wire::{Argument, Received, Reply, Variants, property};
use crate::{Error, Events, Result, Value};

/// A Pi Zero takes a good part of this to decode the largest picture.
const TIMEOUT: Duration = Duration::from_secs(120);
/// The methods that wait for something to happen, and so have no time limit.
const UNTIMED: [&str; 6] = ["WaitForChange", "AwaitChange", "Ask", "Choose", "AskNumber", "AwaitProgress"];

#[derive(Clone)]
pub struct Object {
    pub connection: Connection,
    /// The daemon's well-known name, or the unique name of one run of it.
    destination: String,
    path: String,
}

impl Object {
    pub fn manager(connection: Connection) -> Self {
        Self { connection, destination: NAME.to_owned(), path: ROOT.to_owned() }
    }

    /// Another object of the same daemon.
    pub fn at(&self, path: String) -> Self {
        Self { connection: self.connection.clone(), destination: self.destination.clone(), path }
    }

    /// The same object of the daemon whose unique name is `daemon`.
    pub fn of_daemon(&self, daemon: String) -> Self {
        Self { destination: daemon, ..self.clone() }
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    /// Gives `events` this object's form, which is the async one that they have.
    pub fn adopt<E>(&self, events: Events<E>) -> Events<E> {
        events
    }

    /// Its path, which holds names that the program gave.
    pub fn checked_path(&self) -> Result<ObjectPath<'_>> {
        ObjectPath::try_from(self.path.as_str()).map_err(|_| {
            Error::NotFound(format!(
                "there is nothing at {}; a name has only ASCII letters, digits and underscores",
                self.path.escape_debug()
            ))
        })
    }

    /// Sends a call and waits for its reply, however long that takes.
    async fn exchange(
        &self,
        interface: &str,
        method: &str,
        arguments: &(impl Serialize + DynamicType),
    ) -> Result<Message> {
        let destination = Some(self.destination.as_str());
        let path = self.checked_path()?;
        Ok(self.connection.call_method(destination, path, Some(interface), method, arguments).await?)
    }

    /// Sends a call and waits for its reply, within the time limit.
    pub async fn send(
        &self,
        interface: &str,
        method: &str,
        arguments: &(impl Serialize + DynamicType),
    ) -> Result<Message> {
        let reply = tokio::time::timeout(TIMEOUT, self.exchange(interface, method, arguments)).await;
        reply.unwrap_or_else(|_| Err(zbus::Error::from(io::Error::from(io::ErrorKind::TimedOut)).into()))
    }

    /// Some buses give up on a reply after a time, and then say the same as when the daemon has gone.
    /// The call is then made again, which takes over a dialog that is still open.
    async fn send_untimed(
        &self,
        interface: &str,
        method: &str,
        arguments: &(impl Serialize + DynamicType),
    ) -> Result<Message> {
        loop {
            match self.exchange(interface, method, arguments).await {
                Err(Error::NotRunning) => self.owner_of(&self.destination).await?,
                outcome => return outcome,
            };
        }
    }

    /// Calls a method. A proxy in its reply is made from `called`, which is this object in some form.
    pub async fn call<Called, T: Reply<Called>>(
        &self,
        called: &Called,
        interface: &str,
        method: &str,
        arguments: &(impl Serialize + DynamicType),
    ) -> Result<T> {
        let reply = if UNTIMED.contains(&method) {
            self.send_untimed(interface, method, arguments).await
        } else {
            self.send(interface, method, arguments).await
        };
        Ok(T::from_body(&reply?.body(), called)?)
    }

    pub async fn get<T: Received<Wire: TryFrom<OwnedVariant>>>(
        &self,
        interface: &str,
        name: &str,
    ) -> Result<T> {
        let reply = self.send(PROPERTIES, "Get", &(interface, name)).await;
        property(name, Some(&reply?.body().deserialize()?))
    }

    pub async fn get_all(&self, interface: &str) -> Result<Variants> {
        let reply = self.send(PROPERTIES, "GetAll", &interface).await;
        Ok(reply?.body().deserialize()?)
    }

    pub async fn set(&self, interface: &str, name: &str, value: Value) -> Result<()> {
        let arguments = (interface, name.into_wire()?, value.into_wire()?);
        self.send(PROPERTIES, "Set", &arguments).await.map(drop)
    }

    /// The unique name of whoever has `name` now. Asking does not start the daemon.
    pub async fn owner_of(&self, name: &str) -> Result<String> {
        let connection = self.connection.clone();
        let bus = Self { connection, destination: BUS_NAME.to_owned(), path: BUS_PATH.to_owned() };
        Ok(bus.send(BUS_NAME, "GetNameOwner", &name).await?.body().deserialize()?)
    }
}

impl fmt::Debug for Object {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.fmt(formatter)
    }
}
