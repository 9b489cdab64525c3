//! Touches and keys, as they come.

use futures_util::StreamExt;
use lcdd_base::text::escaped;
use lcdd_client::names::interface::DISPLAY;
use lcdd_client::names::{NAME, ROOT, path_of};
use zbus::{Message, MessageStream};

use super::client::Client;
use super::{Cause, Failure, Result, output, remark};

/// Subscribes to the input of one display or of all, calls `ready`, and hands each signal with its
/// name to `take` until that returns false.
pub(super) fn listen(
    client: &Client,
    display: Option<&str>,
    ready: impl FnOnce() -> Result<()>,
    mut take: impl FnMut(&str, &Message) -> Result<bool>,
) -> Result<()> {
    let path = display.map_or_else(|| ROOT.to_owned(), |display| path_of(display, None));
    let rule = format!("type='signal',sender='{NAME}',interface='{}',path_namespace='{path}'", DISPLAY);
    let _context = client.runtime.enter();
    let mut signals = client.runtime.block_on(MessageStream::for_match_rule(
        rule.as_str(),
        &client.connection,
        std::num::NonZero::new(4096),
    ))?;
    ready()?;
    while let Some(Ok(signal)) = client.runtime.block_on(signals.next()) {
        if !take(signal.header().member().map_or("", |name| name.as_str()), &signal)? {
            return Ok(());
        }
    }
    Err(Failure(Cause::NoDaemon, "the bus has gone".to_owned()))
}

pub(super) fn print(client: &Client, wanted: Option<&str>, count: Option<usize>) -> Result<()> {
    let displays = client.displays(wanted)?;
    // The bus withholds the signals in silence from those who may not draw. This call is refused aloud.
    if let Some(Err(denied @ Failure(Cause::Denied, _))) =
        displays.first().map(|display| client.flush(display))
    {
        return Err(denied);
    }
    let mut left = count.unwrap_or(usize::MAX);
    let ready = || {
        remark("Waiting for touches and keys.");
        Ok(())
    };
    listen(
        client,
        wanted.and(displays.first()).map(|display| display.name.as_str()),
        ready,
        |name, signal| {
            let what = match name {
                "Touch" => signal
                    .body()
                    .deserialize()
                    .map(|(phase, x, y): (String, i32, i32)| format!("touch {phase} {x} {y}"))?,
                "Key" => signal.body().deserialize().map(|(key, pressed): (String, bool)| {
                    format!("key {key} {}", if pressed { "down" } else { "up" })
                })?,
                _ => return Ok(true),
            };
            let display = signal
                .header()
                .path()
                .and_then(|path| path.rsplit('/').next().map(str::to_owned))
                .unwrap_or_default();
            left = left.saturating_sub(1);
            output(format!("{display} {}\n", escaped(&what))).map(|()| left > 0)
        },
    )
}
