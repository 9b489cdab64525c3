//! A display's keys for its LCDproc port.

use std::net::{Ipv4Addr, SocketAddr};

use crate::base::table::{Field, Result, Table};

/// How a display serves LCDproc clients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LcdprocConfig {
    /// Where it listens.
    pub address: SocketAddr,
}

fn listener(field: &Field) -> Result<SocketAddr> {
    let text = field.text()?.to_lowercase().replace("localhost", "");
    let port =
        text.trim_start_matches(':').parse::<u16>().map(|port| SocketAddr::from((Ipv4Addr::LOCALHOST, port)));
    let address = port.ok().or_else(|| text.parse().ok()).filter(|address| address.port() != 0);
    address.ok_or_else(|| field.wrong("a port, or an address and a port such as \"127.0.0.1:13666\""))
}

impl LcdprocConfig {
    /// None unless the display's table has `lcdproc`.
    pub fn read(table: &mut Table) -> Result<Option<Self>> {
        Ok(table.optional("lcdproc", listener)?.map(|address| Self { address }))
    }
}
