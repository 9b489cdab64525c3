//! One client's calls keep their order, and no client holds up another.

use lcdd_rig::*;
use zbus::message::Type;

#[test]
fn a_thousand_pipelined_calls_land_in_order_while_another_client_waits() {
    let rig = Rig::start(&[GRAY, SMALL, "heal_interval = 0"]);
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
    // Its calls wait until this test changes that display.
    rig.flush("small");
    let seen: u64 = rig.call("small", "Display.WaitForChange", &0_u64).body().deserialize().unwrap();
    other.send(&[
        Client::message("small", "Display.WaitForChange", &seen),
        Client::message("small", "Display.AddLayer", &("finished", options!())),
    ]);
    let replies = rig.pipeline(&calls);
    assert_eq!(rig.objects(), ["gray", "small"]);
    assert!(replies.iter().all(|reply| reply.message_type() == Type::MethodReturn));
    let serials = calls.iter().map(|call| Some(call.primary_header().serial_num()));
    assert!(replies.iter().map(|reply| reply.header().reply_serial()).eq(serials));
    let expected = Picture::new(240, 2, |x, _| if x < 39 && x % 2 == 0 { BLACK } else { WHITE });
    assert_eq!(rig.picture("gray").crop(0, 0, 240, 2), expected);
    rig.print("small", "changed");
    eventually_eq(|| rig.objects(), ["gray", "small", "small/finished"]);
}

fn await_change(seen: u64) -> zbus::Message {
    Client::message("small", "Display.AwaitChange", &seen)
}

/// A daemon whose panel changes only when a test draws, and its count of changes.
fn at_rest() -> (Rig, u64) {
    let rig = Rig::start(&[SMALL, "heal_interval = 0"]);
    rig.flush("small");
    let seen = rig.call("small", "Display.AwaitChange", &0_u64).body().deserialize().unwrap();
    (rig, seen)
}

fn answers(reply: &zbus::Message, call: &zbus::Message) -> bool {
    reply.header().reply_serial() == Some(call.primary_header().serial_num())
}

#[test]
fn later_calls_go_ahead_of_one_that_awaits_a_change() {
    let (rig, seen) = at_rest();
    let calls = [
        await_change(seen),
        Client::message("small", "Display.ReadText", &()),
        Client::message("small", "Canvas.Print", &"changed"),
    ];
    let replies = rig.pipeline(&calls);
    assert!(answers(&replies[0], &calls[1]));
    let awaited = replies.iter().find(|reply| answers(reply, &calls[0])).unwrap();
    assert!(awaited.body().deserialize::<u64>().unwrap() > seen);
}

#[test]
fn past_the_limit_the_oldest_call_that_awaits_a_change_is_refused() {
    let (rig, seen) = at_rest();
    let mut calls: Vec<_> = (0..65).map(|_| await_change(seen)).collect();
    calls.push(Client::message("small", "Canvas.Print", &"changed"));
    let replies = rig.pipeline(&calls);
    let refusals: Vec<_> = replies.iter().filter(|reply| reply.message_type() == Type::Error).collect();
    assert!(refusals.len() == 1 && answers(refusals[0], &calls[0]), "{refusals:?}");
    assert!(refusals[0].body().deserialize::<String>().unwrap().contains("limit of 64"));
}

#[test]
fn a_client_that_leaves_while_it_awaits_a_change_loses_its_layers() {
    let (rig, seen) = at_rest();
    let other = rig.connect();
    other.send(&[await_change(seen)]);
    other.call("small", "Display.AddLayer", &("top", options!(owned = true, visible = false)));
    assert_eq!(rig.objects(), ["small", "small/top"]);
    drop(other);
    eventually_eq(|| rig.objects(), ["small"]);
    rig.wait_for_rest();
}

#[test]
fn a_picture_is_decoded_off_the_thread_that_serves_the_clients() {
    let rig = Rig::start(&[GRAY]);
    // A small file of many pixels, so that decoding is nearly all of the work.
    let large = rig.shell("convert -size 4000x3000 xc:black png24:-").bytes;
    let ticks = |stat: &str| -> u64 {
        let stat = std::fs::read_to_string(rig.proc(stat)).unwrap();
        stat.split(' ').skip(13).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum()
    };
    let event_thread = format!("task/{}/stat", rig.daemon.as_ref().unwrap().0.id());
    let (own, all) = (ticks(&event_thread), ticks("stat"));
    // Its share of the work is judged, however long that takes.
    while ticks("stat") - all < 30 {
        rig.call("gray", "Canvas.DrawImage", &(&large, options!()));
    }
    assert!(ticks(&event_thread) - own < (ticks("stat") - all) / 2);
    assert!(rig.picture("gray").count(BLACK) > 80 * 60);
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
