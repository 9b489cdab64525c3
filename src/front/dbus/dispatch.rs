//! The way from a call to the handler that answers it.

use lcdd_base::text::printable;
use zbus::Message;

use super::call::{Answer, Call, Refusal};
use super::interfaces::{CATALOGUE, PEER};
use super::member::{Interface, Method, Request};
use super::names;
use super::object::{Object, display_in};
use super::service::Service;
use crate::display::Display;

fn find_method(interfaces: &[&'static Interface], name: &str) -> Answer<&'static Method> {
    let methods = || interfaces.iter().flat_map(|interface| interface.methods);
    methods().find(|method| method.name == name).ok_or_else(|| {
        let known: Vec<&str> = methods().map(|method| method.name).collect();
        Refusal::standard(
            "UnknownMethod",
            format!("there is no method {} here; there are {}", printable(name), known.join(", ")),
        )
    })
}

fn check_signature(method: &Method, given: &str) -> Answer {
    let expected: String = method.inputs.iter().map(|input| input.signature.to_string()).collect();
    if given == expected {
        return Ok(());
    }
    let inputs: Vec<String> =
        method.inputs.iter().map(|input| format!("{} {}", input.signature, input.name)).collect();
    let message = format!(
        "{} takes ({}), which is the signature \"{expected}\", not \"{given}\"",
        method.name,
        inputs.join(", ")
    );
    Err(Refusal::standard("InvalidArgs", message))
}

pub async fn dispatch(call: &Call<'_>, service: &dyn Service) -> Answer<Message> {
    let header = call.body.message().header();
    let interface = header.interface().map(|name| name.as_str());
    // A peer answers on every path.
    let path = match header.path() {
        Some(path) if interface != Some(PEER.name) => path.as_str(),
        _ => "/",
    };
    loop {
        if let Some(display) = display_in(path) {
            service.await_restart(Some(display)).await;
        }
        let object = Object::at(path, service)?;
        let interfaces = CATALOGUE.called(object.kind(), interface)?;
        let method = find_method(&interfaces, header.member().map_or("", |name| name.as_str()))?;
        check_signature(method, &call.body.signature().to_string_no_parens())?;
        let request = Request { call, object, catalogue: CATALOGUE };
        let answer = (method.handler)(&request).await;
        // A call whose display was stopped under it goes to the display that takes its place. A dialog does
        // not, as a person may have been in the middle of it.
        let is_final = answer.as_ref().err().is_none_or(|refusal| refusal.name == names::error::STOPPED);
        if is_final || !request.object.display().is_ok_and(Display::is_stopped) {
            return answer;
        }
    }
}
