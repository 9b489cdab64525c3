//! One call from a client: its arguments, and the ways in which it can end.

use futures_util::FutureExt;
use lcdd_base::error::{Error, Result};
use lcdd_base::text::printable;
use serde::Serialize;
use tokio::sync::{Notify, watch};
use zbus::message::Body;
use zbus::wire::DynamicDeserialize;
use zbus::{DynamicType, Message};

use super::names;
use super::waiting::WaitingRoom;

/// An error reply.
#[derive(Debug)]
pub struct Refusal {
    pub name: String,
    pub message: String,
}

impl Refusal {
    /// One of the errors that the D-Bus specification names.
    pub fn standard(name: &str, message: String) -> Self {
        Self { name: format!("org.freedesktop.DBus.Error.{name}"), message }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let name = match error {
            Error::InvalidArgument(_) => names::error::INVALID_ARGUMENT,
            Error::NotSupported(_) => names::error::NOT_SUPPORTED,
            Error::LimitExceeded(_) => names::error::LIMIT_EXCEEDED,
            Error::DeviceFailed(_) => names::error::DEVICE_FAILED,
            Error::Internal(_) => return Self::standard("Failed", error.to_string()),
        };
        Self { name: name.to_owned(), message: error.to_string() }
    }
}

impl From<zbus::Error> for Refusal {
    fn from(error: zbus::Error) -> Self {
        Self::standard("InvalidArgs", printable(&error.to_string()))
    }
}

/// What a method returns, or why it does not.
pub type Answer<T = ()> = std::result::Result<T, Refusal>;

pub struct Call<'a> {
    /// The caller's unique name.
    pub client: &'a str,
    pub has_left: watch::Receiver<bool>,
    pub body: Body,
    /// Lets the caller's next call begin, before this one is answered.
    pub end_of_turn: &'a Notify,
    pub waiting_room: &'a WaitingRoom,
}

impl Call<'_> {
    pub fn arguments<'s, T: DynamicDeserialize<'s>>(&'s self) -> Answer<T> {
        Ok(self.body.deserialize()?)
    }

    pub fn reply(&self, values: &(impl Serialize + DynamicType)) -> Answer<Message> {
        Ok(Message::method_return(&self.body.message().header()).build(values)?)
    }

    /// Waits for the panel, but not once the caller has left: its freeze and its layers are to go at once.
    pub async fn wait<T>(&self, answer: impl Future<Output = Result<T>>) -> Result<T> {
        let mut has_left = self.has_left.clone();
        tokio::select! {
            biased;
            outcome = answer => outcome,
            _ = has_left.wait_for(|&has_left| has_left) => Err(Error::DeviceFailed("the caller has left".to_owned())),
        }
    }

    /// The same, but the caller's later calls go ahead meanwhile.
    pub async fn wait_aside<T>(&self, answer: impl Future<Output = Result<T>>) -> Result<T> {
        self.wait(async {
            let mut answer = std::pin::pin!(answer);
            if let Some(outcome) = answer.as_mut().now_or_never() {
                return outcome;
            }
            self.end_of_turn.notify_one();
            self.waiting_room.wait(answer).await
        })
        .await
    }
}
