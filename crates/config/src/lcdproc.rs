//! A display's keys for its LCDproc port.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

use lcdd_base::table::{Field, Result, Table};
use lcdd_panel::resource::{Claim, Resource};

use crate::charset::Charset;

/// The port on which clients expect LCDd.
const USUAL_PORT: u16 = 13666;

/// How a display serves LCDproc clients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LcdprocConfig {
    /// Where it listens.
    pub address: SocketAddr,
    /// Where else, if it can: `localhost` is `::1` to some clients.
    pub second_address: Option<SocketAddr>,
    /// How to read text that is not UTF-8.
    pub charset: Charset,
}

fn listener(field: &Field) -> Result<LcdprocConfig> {
    let text = field.text()?.to_lowercase();
    let at = |address| LcdprocConfig { address, second_address: None, charset: Charset::default() };
    let on_loopback = |port: u16| LcdprocConfig {
        second_address: Some((Ipv6Addr::LOCALHOST, port).into()),
        ..at((Ipv4Addr::LOCALHOST, port).into())
    };
    let config = if let Ok(address) = text.parse() {
        Some(at(address))
    } else if let Ok(host) = text.trim_matches(['[', ']']).parse::<IpAddr>() {
        Some(at((host, USUAL_PORT).into()))
    } else {
        text.trim_start_matches("localhost").trim_start_matches(':').parse().ok().map(on_loopback)
    };
    config
        .filter(|config| config.address.port() != 0)
        .ok_or_else(|| field.wrong("a port, or an address and a port such as \"127.0.0.1:13666\""))
}

fn charset(field: &Field) -> Result<Charset> {
    Charset::named(&field.text()?).ok_or_else(|| {
        field.wrong("a charset of one byte a character, such as CP1251, KOI8-R, ISO-8859-5 or ISO-8859-2")
    })
}

impl LcdprocConfig {
    /// None unless the display's table has `lcdproc`.
    pub fn read(table: &mut Table) -> Result<Option<Self>> {
        let config = table.optional("lcdproc", listener)?;
        let charset = table.optional("lcdproc_charset", charset)?.unwrap_or_default();
        Ok(config.map(|config| Self { charset, ..config }))
    }

    /// The port that it takes.
    pub fn claim(&self) -> Claim {
        Resource::Listener(self.address).claimed_by("lcdproc")
    }
}
