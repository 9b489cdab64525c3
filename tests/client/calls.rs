//! Calls, options, properties and errors.

use std::time::Duration;

use lcdd_client::blocking::Client;
use lcdd_client::{
    Align, Bus, Dither, Error, Fault, Fit, Format, ImageOptions, Kind, LayerOptions, Rectangle, State,
    TextOptions, Value,
};
use lcdd_rig::{FRONT, GRAY, Picture, Rig, SMALL, WHITE, eventually_eq};

use crate::connect;

#[test]
fn it_draws_and_lists_what_there_is() {
    let rig = Rig::start(&[FRONT, GRAY]);
    let client = connect(&rig);
    let front = client.display("front");
    front.print("Hello").unwrap();
    let top = front.add_layer("top", &LayerOptions::new().x(-1).y(1).width(4).height(1)).unwrap();
    top.set_line(0, "abcd").unwrap();
    front.flush().unwrap();
    assert_eq!(rig.text("front"), ["Hello", "bcd", "", ""]);
    client.display("gray").set_dither(Dither::Ordered).unwrap();

    let [front, gray] = client.displays().unwrap().try_into().unwrap();
    assert_eq!(
        (front.name.as_str(), front.canvas.width, front.properties.kind),
        ("front", 20, Kind::Character)
    );
    assert_eq!((front.layers[0].name.as_str(), front.layers[0].properties.x), ("top", -1));
    assert_eq!(front.layers[0].properties, top.properties().unwrap());
    assert_eq!((gray.properties.state, gray.properties.dither), (State::Running, Dither::Ordered));
    assert_eq!(gray.by_name["Height"], Value::Number(64));
    assert!(gray.layers.is_empty() && gray.simulator.unwrap().breaches.is_empty());
}

#[test]
fn the_daemon_takes_every_option() {
    let rig = Rig::start(&[GRAY]);
    let display = connect(&rig).display("gray");
    let place = LayerOptions::new().x(8).y(4).z(1).width(100).height(40).format(Format::Gray8);
    let options = place.visible(true).owned(true).timeout(Duration::from_secs(600));
    let layer = display.add_layer("top", &options).unwrap();
    let colors = TextOptions::new().color("white").background("white");
    layer.draw_text(0, 0, "x", &colors.font("6x8").size(8).width(50).align(Align::Right)).unwrap();
    let place = ImageOptions::new().x(2).y(20).width(30).height(10).fit(Fit::Stretch);
    let options = place.background("white").color("black").legible(false);
    layer.draw_image(&Picture::new(1, 1, |_, _| WHITE).png(), &options).unwrap();
    assert_eq!(Picture::decode(&display.snapshot().unwrap()).bounds(WHITE), (10, 24, 30, 10));
}

#[test]
fn a_buffer_is_shown_and_takes_no_more_than_fits() {
    let rig = Rig::start(&[GRAY]);
    let options = LayerOptions::new().width(4).height(2).format(Format::Gray8);
    let layer = connect(&rig).display("gray").add_layer("top", &options).unwrap();
    let buffer = layer.open_buffer().unwrap();
    assert_eq!((&buffer.format, buffer.stride), (&Format::Gray8, 4));
    buffer.write(&[255, 0, 0, 255, 255, 0, 0, 255]).unwrap();
    assert!(matches!(buffer.write(&[0; 9]), Err(Error::InvalidArgument(_))));
    layer.present().unwrap();
    assert_eq!(rig.picture("gray").bounds(WHITE), (1, 0, 2, 2));
    buffer.write(&[0; 8]).unwrap();
    layer.present_region(&[Rectangle { x: 3, y: 1, width: 1, height: 9 }]).unwrap();
    assert_eq!(rig.picture("gray").trimmed(WHITE).art(), ["##.", "###"]);
}

#[test]
fn each_refusal_has_its_own_error() {
    let mut rig = Rig::start(&[SMALL]);
    rig.expects_faults = true;
    let client = connect(&rig);
    let small = client.display("small");
    assert!(matches!(small.set_line(9, "x"), Err(Error::InvalidArgument(_))));
    assert!(matches!(small.print("a\0b"), Err(Error::InvalidArgument(_))));
    assert!(matches!(small.set_contrast(50), Err(Error::NotSupported(_))));
    assert!(matches!(small.print(&"x".repeat(17_000)), Err(Error::LimitExceeded(_))));
    assert!(matches!(small.layer("none").clear(), Err(Error::NotFound(_))));
    assert!(matches!(client.display("no name").clear(), Err(Error::NotFound(_))));
    assert!(matches!(small.set_property("Newer", 1.into()), Err(Error::Incompatible(_))));
    small.simulator().inject_fault(Fault::Unplug).unwrap();
    small.print("lost").unwrap();
    eventually_eq(|| small.state().unwrap(), State::Failed);
    assert!(matches!(small.flush(), Err(Error::DeviceFailed(_))));
}

#[test]
fn a_missing_daemon_or_bus_and_a_denial_have_their_own_errors() {
    let denial = "<policy context='mandatory'><deny send_interface='org.lcdd1.Canvas'/></policy>";
    let mut rig = Rig::prepare_on_bus(&[SMALL], denial);
    let client = connect(&rig);
    assert_eq!(client.displays(), Err(Error::NotRunning));
    assert_eq!(client.running().unwrap_err(), Error::NotRunning);
    rig.launch(rig.lcdd().arg("--simulate"));
    assert_eq!(client.display("small").clear(), Err(Error::AccessDenied));
    let nowhere = Bus::Address(format!("unix:path={}", rig.path("no-bus").display()));
    assert!(matches!(Client::connect_to(&nowhere), Err(Error::NoBus { .. })));
}

#[test]
fn a_real_display_has_no_simulator() {
    let mut rig = Rig::prepare(&[]);
    rig.expects_faults = true;
    rig.configure(&[&FRONT.replace("/dev/i2c-1", rig.path("no-device").to_str().unwrap())]);
    rig.launch(&mut rig.lcdd());
    let client = connect(&rig);
    assert_eq!(client.displays().unwrap()[0].simulator, None);
    let simulator = client.display("front").simulator();
    assert_eq!(simulator.inject_key("Up", true), Err(Error::NotSimulated));
    assert_eq!(simulator.light(), Err(Error::NotSimulated));
}
