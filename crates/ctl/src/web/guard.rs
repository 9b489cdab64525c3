//! Who is let in: whoever has the token, under a name of this machine, from no other site.
//!
//! The token is part of every URL. A cookie would not do, as browsers send it to every port of a host,
//! and so to any server that another user of the machine runs.

use std::net::IpAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::extract::{Request, State};
use axum::http::header::{self, HeaderName, HeaderValue};
use axum::http::uri::Authority;
use axum::http::{StatusCode, Uri};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use rustix::rand::{GetRandomFlags, getrandom};

use super::refusal::{Answer, Refusal};
use crate::{Cause, Failure, Result};

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
    require-trusted-types-for 'script'";

const ON_EVERY_RESPONSE: [(HeaderName, &str); 4] = [
    (header::CONTENT_SECURITY_POLICY, POLICY),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
];

/// Whether a connection has shown the token.
#[derive(Clone, Default)]
pub struct Trust(Arc<AtomicBool>);

impl Trust {
    pub fn is_earned(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone)]
pub struct Guard {
    token: String,
    /// The host names that lead here. Any other may be a stranger's, pointed at this machine.
    names: Vec<String>,
}

/// Takes as long for a near miss as for a wide one.
fn is_same_secret(given: &str, secret: &str) -> bool {
    let differences = given.bytes().zip(secret.bytes()).fold(0, |all, (left, right)| all | (left ^ right));
    given.len() == secret.len() && std::hint::black_box(differences) == 0
}

/// The page has it in its query, and all else in the first part of its path.
fn token_in(uri: &Uri) -> Option<&str> {
    match uri.path() {
        "/" => uri.query()?.split('&').find_map(|pair| pair.strip_prefix("token=")),
        path => path.split('/').nth(1),
    }
}

impl Guard {
    /// With a new token, for a server that listens on `address`.
    pub fn new(address: IpAddr) -> Result<Self> {
        let mut secret = [0_u8; 16];
        // The kernel fills a buffer this short whole, or not at all.
        getrandom(&mut secret[..], GetRandomFlags::empty())
            .map_err(|error| Failure(Cause::Refused, format!("cannot make a token: {error}")))?;
        let mut names = vec!["localhost".to_owned()];
        if !address.is_loopback() {
            let own = rustix::system::uname().nodename().to_string_lossy().into_owned();
            names.extend([format!("{own}.local"), own]);
        }
        Ok(Self { token: format!("{:032x}", u128::from_be_bytes(secret)), names })
    }

    pub fn token(&self) -> &str {
        &self.token
    }

    /// Any port will do, since a tunnel may have another.
    fn is_own(&self, host: &str) -> bool {
        let Ok(authority) = host.parse::<Authority>() else { return false };
        let name = authority.host();
        let is_address = name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok();
        !host.contains('@') && (is_address || self.names.iter().any(|own| own.eq_ignore_ascii_case(name)))
    }

    fn check(&self, request: &Request) -> Answer {
        let host = request.headers().get(header::HOST).and_then(|host| host.to_str().ok());
        let Some(host) = host.filter(|host| self.is_own(host)) else {
            let message = format!("open this under an IP address, or as {}", self.names.join(" or "));
            return Err(Refusal::new(StatusCode::FORBIDDEN, message));
        };
        let own_origin = format!("http://{host}");
        if request.headers().get_all(header::ORIGIN).iter().any(|origin| origin != &own_origin) {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "requests from other sites are refused"));
        }
        if !token_in(request.uri()).is_some_and(|given| is_same_secret(given, &self.token)) {
            let message = "open the address that `lcdctl web` printed; its token is new at each start";
            return Err(Refusal::new(StatusCode::FORBIDDEN, message));
        }
        Ok(())
    }
}

/// Stands before every route.
pub async fn admit(State(guard): State<Guard>, request: Request, next: Next) -> Response {
    let mut response = match guard.check(&request) {
        Ok(()) => {
            request.extensions().get::<Trust>().inspect(|trust| trust.0.store(true, Ordering::Relaxed));
            next.run(request).await
        }
        Err(refusal) => ([(header::CONNECTION, "close")], refusal).into_response(),
    };
    for (name, value) in ON_EVERY_RESPONSE {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
