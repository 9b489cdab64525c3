//! `org.lcdd1.Layer`: a canvas above the base, and the options with which one is made.

use std::time::{Duration, Instant};

use lcdd_base::error::{Error, Result};
use lcdd_base::keyword::Keyword;
use lcdd_base::name::is_valid_name;
use lcdd_base::text::printable;
use lcdd_draw::Paint;
use lcdd_draw::canvas::{Format, Rect, Size};
use zbus::OwnedFd;

use crate::display::Display;
use crate::front::dbus::call::Answer;
use crate::front::dbus::given::{Given, OptionMap, Options};
use crate::front::dbus::member::{Interface, Request, method, property, signal};
use crate::front::dbus::object::{Kind, Object};
use crate::front::dbus::rectangles::Rectangles;
use crate::scene::layer::{ClientLayer, LayerSpec, Placement, Role};

pub const LAYER: Interface = Interface {
    name: lcdd_client::names::interface::LAYER,
    found_on: &[Kind::Layer],
    methods: &[
        method!(Remove() = remove),
        method!(OpenBuffer() -> (buffer: OwnedFd, format: &str, stride: u32) = open_buffer),
        method!(Present() = present),
        method!(PresentRegion(rectangles: Rectangles) = present_region),
    ],
    properties: &[
        property!(Writable X: i32 = |object| placement(object)?.x,
            |object, given| place(object, Placement { x: given.signed()?, ..placement(object)? })),
        property!(Writable Y: i32 = |object| placement(object)?.y,
            |object, given| place(object, Placement { y: given.signed()?, ..placement(object)? })),
        property!(Writable Z: i32 = |object| placement(object)?.z,
            |object, given| place(object, Placement { z: given.signed()?, ..placement(object)? })),
        property!(Writable Visible: bool = |object| placement(object)?.is_visible, |object, given| {
            place(object, Placement { is_visible: given.boolean()?, ..placement(object)? })
        }),
    ],
    signals: &[signal!(Touch(phase: &str, x: i32, y: i32)), signal!(Key(key: &str, pressed: bool))],
};

const OPTIONS: [&str; 10] =
    ["x", "y", "width", "height", "z", "visible", "timeout_ms", "owned", "format", "input"];

/// The layer that the arguments of `AddLayer` describe.
pub(super) fn layer_spec(
    display: &Display,
    client: &str,
    name: &str,
    given: OptionMap<'_>,
) -> Result<LayerSpec> {
    if !is_valid_name(name) {
        return Err(Error::InvalidArgument(format!(
            "\"{}\" cannot name a layer; use 1 to 64 ASCII letters, digits and underscores",
            printable(name)
        )));
    }
    let options = Options::new(given, &OPTIONS)?;
    let [x, y, z] =
        ["x", "y", "z"].map(|name| options.get(name, Given::signed).map(Option::unwrap_or_default));
    let placement = Placement {
        x: x?,
        y: y?,
        z: z?,
        is_visible: options.get("visible", Given::boolean)?.unwrap_or(true),
    };
    let side = |name: &str, start: i32, whole: usize| {
        let to_edge = whole.saturating_sub(start.max(0) as usize);
        options
            .get(name, |given| given.number(1..=u32::MAX))
            .map(|given| given.map_or(if to_edge == 0 { whole } else { to_edge }, |side| side as usize))
    };
    let painter = display.base_painter();
    let whole = painter.size;
    let own_format = display.scene().format();
    let formats: &[Format] = if painter.has_cells() {
        &[Format::Utf32]
    } else {
        &[Format::Gray8, Format::Rgb565, Format::Xrgb8888, Format::Argb8888]
    };
    let timeout = options.get("timeout_ms", Given::unsigned)?.filter(|&milliseconds| milliseconds > 0);
    Ok(LayerSpec {
        role: Role::Client(ClientLayer {
            name: name.to_owned(),
            maker: client.to_owned(),
            is_owned: options.get("owned", Given::boolean)?.unwrap_or(false),
            takes_input: options.get("input", Given::boolean)?.unwrap_or(false),
        }),
        size: Size {
            width: side("width", placement.x, whole.width)?,
            height: side("height", placement.y, whole.height)?,
        },
        placement,
        expires: timeout
            .and_then(|milliseconds| Instant::now().checked_add(Duration::from_millis(milliseconds.into()))),
        buffer_format: options.get("format", |given| given.keyword_among(formats))?.unwrap_or(own_format),
    })
}

fn placement(object: &Object<'_>) -> Result<Placement> {
    Ok(object.display()?.scene().layer(object.layer()?)?.spec.placement)
}

fn place(object: &Object<'_>, wanted: Placement) -> Result<()> {
    object.display()?.place_layer(object.layer()?, wanted)
}

async fn remove(request: &Request<'_>) -> Answer {
    let name = request.object.layer()?;
    request.object.display()?.edit(|scene| scene.remove_layers(|spec| spec.name() == Some(name)));
    Ok(())
}

async fn open_buffer(request: &Request<'_>) -> Answer<(OwnedFd, &'static str, u32)> {
    let display = request.object.display()?;
    let mut scene = display.scene();
    let name = request.object.layer()?;
    let buffer = scene.open_buffer(name, request.call.client, display.base_painter().value(Paint::Paper))?;
    let layer = scene.layer(name)?;
    let format = layer.spec.buffer_format;
    let stride = layer.spec.size.width * format.bytes();
    Ok((buffer.into(), format.name(), stride as u32))
}

/// Shows `rectangles` of the caller's buffer, and waits for the next refresh.
async fn show_buffer(request: &Request<'_>, rectangles: &[Rect]) -> Answer {
    let display = request.object.display()?;
    let name = request.object.layer()?;
    if !rectangles.is_empty() {
        display.edit(|scene| scene.present(name, request.call.client, rectangles))?;
    }
    Ok(request.call.wait(display.pace()).await?)
}

async fn present(request: &Request<'_>) -> Answer {
    show_buffer(request, &[request.object.painter()?.rect()]).await
}

async fn present_region(request: &Request<'_>, rectangles: Rectangles) -> Answer {
    show_buffer(request, &rectangles.within_limit(request.call)?).await
}
