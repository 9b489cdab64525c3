//! One client's calls keep their order, and no client holds up another.

use zbus::message::Type;

use crate::options;
use crate::rig::*;

#[test]
fn a_thousand_pipelined_calls_land_in_order_while_a_large_picture_is_decoded() {
    let rig = Rig::start(&[GRAY, TFT]);
    // Unlike a JPEG, a PNG cannot be decoded at a reduced scale.
    let large = rig.shell("convert -size 200x150 plasma: -sample 4000x3000 -quality 10 png24:-").bytes;
    // A small picture between the fills takes the slow path too, and must keep its place.
    let dot = Picture::new(1, 1, |_, _| BLACK).png();
    let calls: Vec<_> = (0..1000)
        .map(|index| match index % 100 {
            50 => Client::message("gray", "Canvas.DrawImage", &(&dot, options!(x = 239, y = 1))),
            _ => Client::message(
                "gray",
                "Canvas.Fill",
                &(index % 240, 0, 240_u32, 2_u32, ["black", "white"][index as usize % 2]),
            ),
        })
        .collect();
    let other = rig.connect();
    // So many that the decoding outlasts the calls on any machine.
    other.send(&vec![Client::message("tft", "Canvas.DrawImage", &(&large, options!())); 40]);
    other.send(&[Client::message("tft", "Display.AddLayer", &("finished", options!()))]);
    let replies = rig.pipeline(&calls);
    assert_eq!(rig.objects(), ["gray", "tft"]);
    assert!(replies.iter().all(|reply| reply.message_type() == Type::MethodReturn));
    let serials = calls.iter().map(|call| Some(call.primary_header().serial_num()));
    assert!(replies.iter().map(|reply| reply.header().reply_serial()).eq(serials));
    let expected = Picture::new(240, 2, |x, _| if x < 39 && x % 2 == 0 { BLACK } else { WHITE });
    assert_eq!(rig.picture("gray").crop(0, 0, 240, 2), expected);
    eventually(|| rig.picture("tft").count(BLACK) < 320 * 120);
}

#[test]
fn a_flood_is_refused_past_its_limit_and_others_are_served() {
    let rig = Rig::start(&[SMALL, "refresh_hz = 1", FRONT]);
    let flooder = rig.connect();
    // The flush waits for the freeze, and the rest queues behind it.
    let mut calls = vec![
        Client::message("small", "Canvas.Freeze", &5000_u32),
        Client::message("small", "Display.Flush", &()),
    ];
    calls.extend((0..12_000).map(|_| Client::message("small", "Canvas.Print", &"flood")));
    let replies = std::thread::scope(|scope| {
        let flood = scope.spawn(|| flooder.pipeline(&calls));
        for count in (0..).take_while(|_| !flood.is_finished()) {
            rig.print("front", &count.to_string());
            assert_eq!(rig.text("front")[0], count.to_string());
        }
        flood.join().unwrap()
    });
    let refusal = replies.iter().find(|reply| reply.message_type() == Type::Error).unwrap();
    assert!(refusal.body().deserialize::<String>().unwrap().contains("limit of 10000 calls waiting"));
    assert_eq!(rig.text("small")[0], "flood");
}

#[test]
fn calls_sent_just_before_leaving_still_take_effect() {
    let rig = Rig::start(&[SMALL]);
    rig.connect().send(&["one", "two"].map(|text| Client::message("small", "Canvas.Print", &text)));
    eventually_eq(|| rig.text("small"), ["two", ""]);
}

#[test]
fn a_wrong_call_is_told_what_would_be_right() {
    let rig = Rig::start(&[SMALL]);
    rig.refusal("smal", "Canvas.Clear", &()).is("UnknownObject", "small");
    rig.refusal("small", "Canvas.Erase", &()).is("UnknownMethod", "Clear");
    rig.refusal("small", "Canvas.SetLine", &(0, "x")).is("InvalidArgs", "us");
    rig.refusal("small", "Properties.Get", &("", "Size")).is("UnknownProperty", "Width");
}
