//! Connecting to the bus, and taking the name.

use std::time::Duration;

use futures_util::StreamExt;
use lcdd_client::Bus;
use rustix::process::Pid;
use serde::Serialize;
use zbus::{Connection, DynamicType, Message, MessageStream};

use super::interfaces::PEER;
use super::names::{BUS_NAME, BUS_PATH, NAME};

const DEPARTURES: &str = "type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg2=''";
const PATIENCE: Duration = Duration::from_secs(10);
const PING_PATIENCE: Duration = Duration::from_secs(1);

// The flags of RequestName, and its answer on success.
const ALLOW_REPLACEMENT: u32 = 1;
const REPLACE_EXISTING: u32 = 2;
const DO_NOT_QUEUE: u32 = 4;
const PRIMARY_OWNER: u32 = 1;

/// A connection that owns the name.
pub struct Link {
    pub(super) connection: Connection,
    /// What arrived while the name was being taken.
    pub(super) early: Vec<Message>,
    pub(super) messages: MessageStream,
}

async fn call_bus(
    connection: &Connection,
    method: &str,
    arguments: &(impl Serialize + DynamicType),
) -> zbus::Result<Message> {
    connection.call_method(Some(BUS_NAME), BUS_PATH, Some(BUS_NAME), method, arguments).await
}

/// Whether the name is now ours.
async fn request_name(connection: &Connection, flags: u32) -> zbus::Result<bool> {
    let reply =
        call_bus(connection, "RequestName", &(NAME, flags | ALLOW_REPLACEMENT | DO_NOT_QUEUE)).await?;
    Ok(reply.body().deserialize::<u32>()? == PRIMARY_OWNER)
}

/// Whether the name's owner is a connection that has been closed. Once dbus-daemon has stopped reading from a
/// connection it does not see that either, and leaves it the name.
async fn is_owner_gone(connection: &Connection) -> bool {
    let process = call_bus(connection, "GetConnectionUnixProcessID", &NAME).await;
    let Ok(process) = process.and_then(|reply| reply.body().deserialize::<u32>()) else { return false };
    let has_ended = |pid: Pid| rustix::process::test_kill_process(pid) == Err(rustix::io::Errno::SRCH);
    let pid = i32::try_from(process).ok().and_then(Pid::from_raw);
    if process != std::process::id() && !pid.is_some_and(has_ended) {
        return false;
    }
    // The number means nothing if the bus is outside our container, so the owner must be silent too.
    let ping = connection.call_method(Some(NAME), "/", Some(PEER.name), "Ping", &());
    !matches!(tokio::time::timeout(PING_PATIENCE, ping).await, Ok(Ok(_)))
}

/// False if another daemon has it.
async fn take_name(connection: &Connection) -> zbus::Result<bool> {
    call_bus(connection, "AddMatch", &DEPARTURES).await?;
    Ok(request_name(connection, 0).await?
        || is_owner_gone(connection).await && request_name(connection, REPLACE_EXISTING).await?)
}

impl Link {
    /// Connects and takes the name. The error says what to do about it.
    pub async fn open(bus: &Bus) -> Result<Self, String> {
        let opened = tokio::time::timeout(PATIENCE, Self::try_open(bus)).await;
        opened.unwrap_or_else(|_| Err(format!("{bus} does not answer")))
    }

    async fn try_open(bus: &Bus) -> Result<Self, String> {
        let connected = bus.builder().build_message_stream().await;
        let mut messages = connected.map_err(|error| format!("cannot connect to {bus}: {error}"))?;
        let connection = Connection::from(&messages);
        // The calls that waited for the daemon come ahead of the bus's answer, and zbus reads no further
        // while its stream is full.
        let mut early = Vec::new();
        let keep_reading = async {
            while let Some(message) = messages.next().await {
                early.extend(message);
            }
            std::future::pending().await
        };
        let is_ours = tokio::select! {
            outcome = take_name(&connection) => outcome,
            never = keep_reading => never,
        };
        match is_ours {
            Ok(true) => Ok(Self { connection, early, messages }),
            Ok(false) => Err(format!("another lcdd already has the name {NAME} on {bus}")),
            Err(error) => Err(format!(
                "cannot take the name {NAME} on {bus}: {error}; install the bus policy, or try --bus session"
            )),
        }
    }
}
