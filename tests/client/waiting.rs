//! Events, updates, and waiting for a change.

use std::time::Duration;

use futures_util::FutureExt;
use lcdd_client::blocking::Events;
use lcdd_client::{DisplayEvent, Error, LayerOptions, Update};
use lcdd_rig::{FRONT, PATIENCE, Rig, SMALL, Signal};

use crate::{bus_of, connect};

fn next<E>(events: &mut Events<E>) -> E {
    events.next_within(PATIENCE).unwrap().expect("no event came")
}

fn key(name: &str, pressed: bool) -> DisplayEvent {
    DisplayEvent::Key { key: name.to_owned(), pressed }
}

#[test]
fn events_are_those_of_one_display_and_go_on_after_a_restart() {
    let mut rig = Rig::start(&[FRONT, SMALL]);
    let client = connect(&rig);
    let mut of_front = client.display("front").events().unwrap();
    let mut of_all = client.display_events().unwrap();
    rig.press("small", "Up");
    rig.press("front", "Down");
    assert_eq!([next(&mut of_front), next(&mut of_front)], [key("Down", true), key("Down", false)]);
    assert_eq!(next(&mut of_all), ("small".to_owned(), key("Up", true)));
    rig.restart(Signal::KILL);
    rig.press("front", "Enter");
    assert_eq!(next(&mut of_front), key("Enter", true));

    rig.stop(Signal::KILL);
    rig.stop_bus();
    assert!(of_front.by_ref().count() <= 1);
    assert!(matches!(of_front.next_within(PATIENCE), Err(Error::NoAnswer(_))));
}

#[test]
fn updates_tell_of_layers_properties_and_the_daemon() {
    let mut rig = Rig::start(&[SMALL]);
    let client = connect(&rig);
    let pinned = client.running().unwrap();
    let mut updates = client.updates().unwrap();
    // The display may still be announcing its start.
    let mut wait_for = |wanted: Update| while next(&mut updates) != wanted {};
    let top = client.display("small").add_layer("top", &LayerOptions::new()).unwrap();
    let (display, layer) = ("small".to_owned(), Some("top".to_owned()));
    wait_for(Update::Added { display: display.clone(), layer: layer.clone() });
    top.set_x(3).unwrap();
    wait_for(Update::Changed {
        display: display.clone(),
        layer: layer.clone(),
        properties: vec!["X".to_owned()],
    });
    top.remove().unwrap();
    wait_for(Update::Removed { display, layer });
    rig.restart(Signal::TERM);
    wait_for(Update::Stopped);
    wait_for(Update::Started);
    assert!(client.version().is_ok());
    assert_eq!(pinned.version(), Err(Error::NotRunning));
}

#[tokio::test]
async fn awaiting_a_change_holds_up_no_call_and_may_be_given_up_any_number_of_times() {
    // The rig has an event loop of its own, and so must stay off this one.
    let rig = tokio::task::spawn_blocking(|| Rig::start(&[SMALL, "heal_interval = 0"])).await.unwrap();
    let display = lcdd_client::Client::connect_to(&bus_of(&rig)).await.unwrap().display("small");
    display.flush().await.unwrap();
    let seen = display.await_change(0).await.unwrap();
    for _ in 0..200 {
        assert_eq!(display.await_change(seen).now_or_never(), None);
        display.width().await.unwrap();
    }
    let (count, printed) = tokio::join!(biased; display.await_change(seen), display.print("changed"));
    assert!(count.unwrap() > seen && printed.is_ok());
    tokio::task::spawn_blocking(|| drop(rig)).await.unwrap();
}

#[test]
fn a_wait_outlasts_the_patience_of_the_bus_but_not_the_daemon() {
    let mut rig =
        Rig::prepare_on_bus(&[SMALL, "heal_interval = 0"], "<limit name='reply_timeout'>1000</limit>");
    rig.launch(rig.lcdd().arg("--simulate"));
    let display = connect(&rig).display("small");
    display.flush().unwrap();
    let seen = display.await_change(0).unwrap();
    std::thread::scope(|scope| {
        let waiter = scope.spawn(|| display.await_change(seen));
        std::thread::sleep(Duration::from_millis(1300));
        display.print("changed").unwrap();
        assert!(waiter.join().unwrap().unwrap() > seen);
    });
    display.flush().unwrap();
    let seen = display.await_change(0).unwrap();
    std::thread::scope(|scope| {
        let waiter = scope.spawn(|| display.await_change(seen));
        rig.stop(Signal::KILL);
        assert_eq!(waiter.join().unwrap(), Err(Error::NotRunning));
    });
}
