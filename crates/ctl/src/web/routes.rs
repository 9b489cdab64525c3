//! Which request does what.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Router, middleware};
use lcdd_base::name::is_valid_name;
use lcdd_base::text::printable;
use lcdd_client::Bus;
use serde_json::json;
use tokio::sync::Semaphore;

use super::actions::Action;
use super::daemon::Daemon;
use super::guard::{self, Guard};
use super::job::{self, Jobs};
use super::live::Live;
use super::preview::Order;
use super::refusal::{Answer, Refusal, read_body, read_json};
use super::{assets, limits};

/// What all requests share.
pub struct Site {
    pub daemon: Daemon,
    pub live: Live,
    guard: Guard,
    jobs: Jobs,
    uploads: Semaphore,
}

type Shared = State<Arc<Site>>;

impl Site {
    pub fn new(bus: &Bus, guard: Guard, jobs: Jobs) -> Arc<Self> {
        let uploads = Semaphore::new(limits::UPLOADS);
        Arc::new(Self { daemon: Daemon::on(bus), live: Live::default(), guard, jobs, uploads })
    }
}

fn not_found() -> Refusal {
    Refusal::new(StatusCode::NOT_FOUND, "there is nothing here")
}

fn packets(body: impl Into<Body>) -> Response {
    ([(CONTENT_TYPE, "application/octet-stream")], body.into()).into_response()
}

fn display_name(Path(name): Path<String>) -> Answer<String> {
    match is_valid_name(&name) {
        true => Ok(name),
        false => {
            Err(Refusal::new(StatusCode::NOT_FOUND, format!("there is no display \"{}\"", printable(&name))))
        }
    }
}

async fn page(State(site): Shared) -> Html<String> {
    assets::page(site.guard.token())
}

async fn file(Path(name): Path<String>) -> Answer<Response> {
    assets::file(&name).ok_or_else(not_found)
}

async fn live(State(site): Shared) -> Response {
    packets(site.live.stream())
}

async fn act(State(site): Shared, display: Path<String>, body: Body) -> Answer<StatusCode> {
    let display = display_name(display)?;
    let action = read_json::<Action>(body).await?;
    action.perform(&site.daemon.client().await?.display(&display)).await?;
    Ok(StatusCode::NO_CONTENT)
}

async fn picture(State(site): Shared, display: Path<String>, body: Body) -> Answer<StatusCode> {
    let display = display_name(display)?;
    let _upload = site.uploads.try_acquire().map_err(|_| {
        Refusal::new(StatusCode::SERVICE_UNAVAILABLE, "too many pictures are on their way; try again")
    })?;
    let file = read_body(body, limits::PICTURE_BYTES).await?;
    site.jobs.run(&format!("{}={display}", job::PICTURE), file).await?;
    Ok(StatusCode::NO_CONTENT)
}

async fn preview(State(site): Shared, body: Body) -> Answer<Response> {
    let mut order: Order = read_json(body).await?;
    if order.screens.len() > limits::SCREENS {
        let message = format!("this is over the limit of {} displays in a preview", limits::SCREENS);
        return Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, message));
    }
    order.known = site.daemon.values().await;
    Ok(packets(site.jobs.run(job::PREVIEW, json!(order).to_string().into()).await?))
}

pub fn router(site: &Arc<Site>) -> Router {
    let beneath_token = Router::new()
        .route("/live", get(live))
        .route("/preview", post(preview))
        .route("/displays/{name}", post(act))
        .route("/displays/{name}/picture", post(picture))
        .route("/{file}", get(file));
    let routes = Router::new()
        .route("/", get(page))
        .nest(&format!("/{}", site.guard.token()), beneath_token)
        .fallback(async || not_found())
        .with_state(Arc::clone(site));
    // The guard comes before any routing, so that not even the methods of a path are told to a stranger.
    Router::new()
        .fallback_service(routes)
        .layer(middleware::from_fn_with_state(site.guard.clone(), guard::admit))
}
