//! `org.lcdd1.Manager`: the daemon as a whole.

use std::collections::BTreeMap;
use std::time::Duration;

use lcdd_base::error::Error;
use lcdd_base::keyword::Keyword;
use lcdd_draw::BIG;
use lcdd_draw::font::bitmap::Face;
use lcdd_draw::font::installed::Catalogue;
use lcdd_values::check_name;

use crate::background::in_background;
use crate::front::dbus::call::Answer;
use crate::front::dbus::member::{Interface, Request, method, property};
use crate::front::dbus::object::Kind;

pub const MANAGER: Interface = Interface {
    name: lcdd_client::names::interface::MANAGER,
    found_on: &[Kind::Manager],
    // Values are no properties, as the bus's policy lets anyone read those.
    methods: &[
        method!(Reload() = reload),
        method!(ListFonts() -> (fonts: Vec<Font>) = list_fonts),
        method!(SetValue(name: &str, value: &str, ttl_seconds: u32) = set_value),
        method!(SetPicture(name: &str, width: u32, height: u32, pixels: &[u8], ttl_seconds: u32) = set_picture),
        method!(GetValue(name: &str) -> (json: String) = get_value),
        method!(ListValues() -> (values: BTreeMap<String, String>) = list_values),
    ],
    properties: &[property!(Constant Version: &str = |_| env!("CARGO_PKG_VERSION"))],
    signals: &[],
};

/// A name, and the heights of its bitmaps. An outline has none.
type Font = (String, Vec<u32>);

async fn reload(request: &Request<'_>) -> Answer {
    Ok(request.object.service.reload().await.map_err(Error::InvalidArgument)?)
}

async fn list_fonts(_: &Request<'_>) -> Answer<Vec<Font>> {
    let built_in = Face::ALL.iter().map(|face| (face.name().to_owned(), vec![face.height() as u32]));
    let installed = in_background(|| Ok(Catalogue::current().faces())).await?;
    let installed = installed.into_iter().map(|(name, heights)| (name, heights.into_iter().collect()));
    Ok(built_in.chain([(BIG.to_owned(), Vec::new())]).chain(installed).collect())
}

/// None is for good.
fn life(ttl_seconds: u32) -> Option<Duration> {
    (ttl_seconds > 0).then(|| Duration::from_secs(ttl_seconds.into()))
}

async fn set_value(request: &Request<'_>, name: &str, value: &str, ttl_seconds: u32) -> Answer {
    Ok(request.object.service.values().push(name, value, life(ttl_seconds)).await?)
}

async fn set_picture(
    request: &Request<'_>,
    name: &str,
    width: u32,
    height: u32,
    pixels: &[u8],
    ttl_seconds: u32,
) -> Answer {
    let values = request.object.service.values();
    Ok(values.push_picture(name, [width, height], pixels, life(ttl_seconds)).await?)
}

/// `net.rx` is a member of `net`, and `hours.0` an item of `hours`.
async fn get_value(request: &Request<'_>, path: &str) -> Answer<String> {
    let (name, steps) = path.split_at(path.find('.').unwrap_or(path.len()));
    check_name(name)?;
    let pointer = steps.replace('.', "/");
    let member = move |value: &serde_json::Value| value.pointer(&pointer).map(ToString::to_string);
    let mut found = request.object.service.values().fetch([name.to_owned()].into(), member).await;
    Ok(found.remove(name).unwrap_or_default())
}

async fn list_values(request: &Request<'_>) -> Answer<BTreeMap<String, String>> {
    let values = request.object.service.values();
    Ok(values.fetch(values.names(), |value| Some(value.to_string())).await)
}
