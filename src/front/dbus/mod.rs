//! D-Bus, as a way in.
//!
//! Calls are read from zbus's message stream and dispatched here. Its object server runs all calls
//! either in one queue or all at once, and the contract needs one queue for each client.
//!
//! A call goes from `server` to its queue in `clients`, through `dispatch`, to the handler that is
//! declared with it in `interfaces`.

mod audience;
mod call;
mod choices;
mod clients;
mod dispatch;
mod given;
mod interfaces;
mod introspection;
mod link;
mod member;
mod object;
mod outbox;
mod rectangles;
mod server;
mod service;
mod signals;
mod unread;
mod waiting;
mod way_in;

use lcdd_client::names;

pub use link::Link;
pub use server::serve;
pub use service::Service;
pub use way_in::Objects;
