//! The methods of `org.lcdd1.Display` that open and end dialogs. An answer goes only to the caller, as the reply.

use std::time::Duration;

use lcdd_base::error::{Error, Result};
use lcdd_base::limits;
use lcdd_pages::focus::Scale;

use crate::dialogs::{self, Content, Dialog, DialogId, Ending, Lifetime};
use crate::front::dbus::call::{Answer, Refusal};
use crate::front::dbus::choices::Choices;
use crate::front::dbus::member::Request;
use crate::front::dbus::names::error;

fn dialog(text: &str, timeout_ms: u32, content: Content) -> Result<Dialog> {
    // Before it is copied.
    limits::DIALOG_TEXT_BYTES.check(text.len())?;
    let timeout = (timeout_ms > 0).then(|| Duration::from_millis(timeout_ms.into()));
    Ok(Dialog { text: text.to_owned(), content, timeout })
}

/// The error for an `ending` that is not the one that the call waited for.
fn refusal(ending: Ending) -> Refusal {
    let (name, message) = match ending {
        Ending::Escaped => (error::CANCELLED, "the dialog was left with Escape"),
        Ending::Withdrawn => (error::CANCELLED, "the dialog was cancelled by its caller"),
        Ending::TakenOver => (error::CANCELLED, "a later call has taken over the dialog"),
        Ending::TimedOut => (error::TIMED_OUT, "the dialog's time has run out"),
        Ending::Stopped => {
            (error::STOPPED, "the dialog has ended, because its display was stopped or restarted")
        }
        Ending::Failed | Ending::Answered(_) | Ending::Finished => {
            return Error::Internal("the dialog could not be shown".to_owned()).into();
        }
    };
    Refusal { name: name.to_owned(), message: message.to_owned() }
}

fn no_progress(id: DialogId) -> Refusal {
    let message = format!("the progress {id} has ended, or is another client's");
    Refusal { name: error::CANCELLED.to_owned(), message }
}

async fn wait(request: &Request<'_>, ending: impl Future<Output = Ending>) -> Result<Ending> {
    request.call.wait_aside(async { Ok(ending.await) }).await
}

async fn question(request: &Request<'_>, dialog: Dialog) -> Result<Ending> {
    wait(request, request.object.dialogs()?.ask(request.call.client, dialog)?).await
}

pub async fn ask(request: &Request<'_>, text: &str, timeout_ms: u32) -> Answer<bool> {
    match question(request, dialog(text, timeout_ms, Content::Ask)?).await? {
        Ending::Answered(answer) => Ok(answer == dialogs::Answer::Yes),
        other => Err(refusal(other)),
    }
}

pub async fn choose(request: &Request<'_>, text: &str, timeout_ms: u32, options: Choices<'_>) -> Answer<u32> {
    let content = Content::Choose(options.within_limits()?);
    match question(request, dialog(text, timeout_ms, content)?).await? {
        Ending::Answered(dialogs::Answer::Chosen(position)) => Ok(position as u32),
        other => Err(refusal(other)),
    }
}

pub async fn ask_number(
    request: &Request<'_>,
    text: &str,
    timeout_ms: u32,
    start: f64,
    min: f64,
    max: f64,
    step: f64,
) -> Answer<f64> {
    let content = Content::Number { start, scale: Scale { min, max, step } };
    match question(request, dialog(text, timeout_ms, content)?).await? {
        Ending::Answered(dialogs::Answer::Number(number)) => Ok(number),
        other => Err(refusal(other)),
    }
}

pub async fn show_progress(
    request: &Request<'_>,
    text: &str,
    timeout_ms: u32,
    owned: bool,
) -> Answer<DialogId> {
    let dialog = dialog(text, timeout_ms, Content::Progress)?;
    let lifetime = if owned { Lifetime::Owned } else { Lifetime::Detached };
    Ok(request.object.dialogs()?.show_progress(request.call.client, dialog, lifetime)?)
}

pub async fn update_progress(request: &Request<'_>, id: DialogId, fraction: f64) -> Answer {
    if !(0.0..=1.0).contains(&fraction) {
        return Err(
            Error::InvalidArgument(format!("the fraction is {fraction:?}; it must be from 0 to 1")).into()
        );
    }
    let is_there = request.object.dialogs()?.update_progress(request.call.client, id, fraction);
    if is_there { Ok(()) } else { Err(no_progress(id)) }
}

pub async fn await_progress(request: &Request<'_>, id: DialogId) -> Answer {
    let ending = request.object.dialogs()?.await_progress(request.call.client, id);
    match wait(request, ending.ok_or_else(|| no_progress(id))?).await? {
        Ending::Finished => Ok(()),
        other => Err(refusal(other)),
    }
}

pub async fn end_progress(request: &Request<'_>, id: DialogId) -> Answer {
    request.object.dialogs()?.end_progress(request.call.client, id);
    Ok(())
}

pub async fn cancel_dialogs(request: &Request<'_>) -> Answer {
    request.object.dialogs()?.withdraw(request.call.client);
    Ok(())
}
