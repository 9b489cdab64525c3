//! `lcdctl web`: the displays and a page editor in a browser, as one more client of the daemon.
//!
//! A request goes from `listener` through `guard` to its handler in `routes`. What the displays show goes
//! from `follow` to `live`. Pictures and templates are opened only in a `job`, which is a process of its own.

mod actions;
mod assets;
mod daemon;
mod follow;
mod guard;
mod job;
mod limits;
mod listener;
mod live;
mod packet;
mod preview;
mod refusal;
mod routes;

use std::net::{IpAddr, SocketAddr};
use std::path::PathBuf;

use lcdd_client::Bus;
use lcdd_client::blocking::Client;
use tokio::net::TcpListener;
use tokio::signal::unix::{SignalKind, signal};

use super::target::Target;
use super::{Cause, Failure, Result, image, output, remark};
use guard::Guard;

#[derive(clap::Args)]
pub(super) struct WebOptions {
    /// Where to listen; port 0 takes a free one
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:1602", value_parser = address)]
    listen: SocketAddr,
    /// The configuration file, beside which the editor finds your own modules
    #[arg(long, value_name = "PATH", default_value = lcdd_config::DEFAULT_PATH)]
    config: PathBuf,
    /// As a job of the server: preview the order on standard input
    #[arg(long = job::PREVIEW, hide = true)]
    preview_job: bool,
    /// As a job of the server: draw standard input on this display
    #[arg(long = job::PICTURE, hide = true)]
    picture_job: Option<String>,
}

fn address(text: &str) -> std::result::Result<SocketAddr, String> {
    let port = text.strip_prefix("localhost:").unwrap_or(text).parse::<u16>();
    let address = port.map(|port| SocketAddr::from(([127, 0, 0, 1], port))).or_else(|_| text.parse());
    address.map_err(|_| "give an IP address and a port, such as 127.0.0.1:1602 or 0.0.0.0:1602".to_owned())
}

/// An address under which a browser finds a server that is bound to `bound`.
fn reachable(bound: SocketAddr) -> SocketAddr {
    if !bound.ip().is_unspecified() {
        return bound;
    }
    let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
    let mut addresses = interfaces.iter().filter(|interface| interface.is_oper_up()).map(|up| up.ip());
    let outer = addresses.find(|ip| ip.is_ipv4() && !ip.is_loopback());
    SocketAddr::new(outer.unwrap_or(IpAddr::from([127, 0, 0, 1])), bound.port())
}

async fn serve(bus: &Bus, options: &WebOptions) -> Result<()> {
    let address = options.listen;
    let cannot_listen = |error: std::io::Error| {
        Failure(
            Cause::Refused,
            format!("cannot listen on {address}: {error}; --listen chooses another place"),
        )
    };
    let socket = TcpListener::bind(address).await.map_err(cannot_listen)?;
    let bound = socket.local_addr().map_err(cannot_listen)?;
    let mut interrupt = signal(SignalKind::interrupt()).map_err(cannot_listen)?;
    let mut terminate = signal(SignalKind::terminate()).map_err(cannot_listen)?;
    let guard = Guard::new(bound.ip())?;
    if !bound.ip().is_loopback() {
        remark(
            "lcdctl: this is plain HTTP, so whoever can read the network can read the token; `ssh -L` is safer",
        );
    }
    output(format!("http://{}/?token={}\n", reachable(bound), guard.token()))?;
    let site = routes::Site::new(bus, guard, job::Jobs::new(bus, &options.config));
    tokio::select! {
        () = follow::follow(&site.daemon, &site.live) => {}
        () = listener::listen(socket, routes::router(&site)) => {}
        _ = interrupt.recv() => {}
        _ = terminate.recv() => {}
    }
    Ok(())
}

pub(super) fn web(bus: &Bus, options: &WebOptions) -> Result<()> {
    if let Some(display) = &options.picture_job {
        job::confine(limits::PICTURE_JOB)?;
        return image::show_still(&Target::find(&Client::connect_to(bus)?, Some(display))?);
    }
    if options.preview_job {
        return job::confine(limits::PREVIEW_JOB).and_then(|()| preview::run(&options.config));
    }
    let runtime = super::runtime()?;
    let outcome = runtime.block_on(serve(bus, options));
    // A job that is still at work ends by itself.
    runtime.shutdown_background();
    outcome
}
