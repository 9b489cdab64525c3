//! `org.lcdd1.Manager`: the daemon as a whole.

use crate::base::error::Error;
use crate::front::dbus::call::Answer;
use crate::front::dbus::member::{Interface, Request, method, property};
use crate::front::dbus::object::Kind;

pub const MANAGER: Interface = Interface {
    name: "org.lcdd1.Manager",
    found_on: &[Kind::Manager],
    methods: &[method!(Reload() = reload)],
    properties: &[property!(Constant Version: &str = |_| env!("CARGO_PKG_VERSION"))],
    signals: &[],
};

async fn reload(request: &Request<'_>) -> Answer {
    Ok(request.object.service.reload().await.map_err(Error::InvalidArgument)?)
}
