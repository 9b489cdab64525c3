//! The files of the page, compiled in.

use axum::http::header::CONTENT_TYPE;
use axum::response::{Html, IntoResponse, Response};

macro_rules! files {
    ($($name:literal),+ $(,)?) => { &[$(($name, include_str!(concat!("assets/", $name)))),+] };
}

const FILES: &[(&str, &str)] = files![
    "card.js",
    "dom.js",
    "editor.js",
    "glass.js",
    "icon.svg",
    "input.js",
    "main.js",
    "packets.js",
    "server.js",
    "style.css",
];

pub fn page(token: &str) -> Html<String> {
    Html(include_str!("assets/index.html").replace("{token}", token))
}

pub fn file(name: &str) -> Option<Response> {
    let (_, text) = FILES.iter().find(|(known, _)| *known == name)?;
    let media_type = match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some(([(CONTENT_TYPE, media_type)], *text).into_response())
}
