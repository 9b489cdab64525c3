//! Requests that fail, and reading a body within a limit.

use axum::body::{Body, HttpBody};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use futures_util::StreamExt;
use lcdd_base::text::printable;
use serde::de::DeserializeOwned;

use super::limits;
use crate::{Cause, Failure};

/// A status, and a sentence for the person at the browser. It is sent as plain text.
pub struct Refusal {
    status: StatusCode,
    message: String,
}

pub type Answer<T = ()> = Result<T, Refusal>;

impl Refusal {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }
}

impl From<Failure> for Refusal {
    fn from(Failure(cause, message): Failure) -> Self {
        let status = match cause {
            Cause::NoDaemon | Cause::PanelFailed => StatusCode::SERVICE_UNAVAILABLE,
            Cause::Denied => StatusCode::FORBIDDEN,
            Cause::ClosedPipe | Cause::Refused | Cause::Usage | Cause::Unanswered | Cause::No => {
                StatusCode::UNPROCESSABLE_ENTITY
            }
        };
        Self { status, message }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.status, self.message + "\n").into_response()
    }
}

/// A body of at most `most` bytes. One that announces more is refused unread.
pub async fn read_body(body: Body, most: usize) -> Answer<Vec<u8>> {
    let too_large =
        || Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, format!("this is over the limit of {most} bytes"));
    let announced = usize::try_from(body.size_hint().lower()).ok().filter(|&length| length <= most);
    let mut bytes = Vec::with_capacity(announced.ok_or_else(too_large)?);
    let mut chunks = body.into_data_stream();
    loop {
        match tokio::time::timeout(limits::BODY_SILENCE, chunks.next()).await {
            Ok(None) => return Ok(bytes),
            Ok(Some(Ok(chunk))) if bytes.len() + chunk.len() > most => return Err(too_large()),
            Ok(Some(Ok(chunk))) => bytes.extend_from_slice(&chunk),
            Ok(Some(Err(_))) => return Err(Refusal::new(StatusCode::BAD_REQUEST, "the request broke off")),
            Err(_) => return Err(Refusal::new(StatusCode::REQUEST_TIMEOUT, "the request has stalled")),
        }
    }
}

pub async fn read_json<T: DeserializeOwned>(body: Body) -> Answer<T> {
    serde_json::from_slice(&read_body(body, limits::TEXT_BYTES).await?).map_err(|error| {
        let message = format!("cannot read the request: {}", printable(&error.to_string()));
        Refusal::new(StatusCode::BAD_REQUEST, message)
    })
}
