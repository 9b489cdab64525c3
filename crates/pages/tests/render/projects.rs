//! The projects in examples/, with their sample values, on each kind of panel.

use std::path::Path;

use lcdd_config::Config;
use lcdd_pages::{Draft, History, Layout};

use crate::bench::{Live, facts};
use crate::contact::{ContactSheet, panels, screen};

/// A mild day that ends at `now`, with an hour in which the sensor was silent.
fn day(now: f64, age: usize) -> Option<f64> {
    let warmth = |age: usize| (std::f64::consts::TAU * (age as f64 + 25.0) / 240.0).cos();
    (!(150..160).contains(&age))
        .then(|| now + 4.0 * (warmth(age) - warmth(0)) + 0.3 * (age as f64 / 5.0).sin())
}

fn check(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples").join(name);
    let read = |file: &str| std::fs::read_to_string(folder.join(file)).unwrap();
    let config = Config::load(&folder.join("lcdd.toml")).unwrap();
    assert_eq!(config.pages.warnings(), []);
    let mut facts = facts(serde_json::from_str(&read("values.json")).unwrap());
    if let Ok(cover) = image::open(folder.join("cover.png")) {
        facts.set_picture("cover", cover);
    }
    let mut contact = ContactSheet::default();
    for name in Draft::read(&read("lcdd.toml")).unwrap().names {
        let page = config.pages.book.page(&name).unwrap();
        if !page.is_due(&facts) {
            continue;
        }
        for graph in page.graphs() {
            let now = graph.sample(&facts);
            facts
                .history
                .insert(graph.key().to_owned(), History::from_fn(graph.span(), |age| day(now?, age)));
        }
        contact.heading(&name);
        for display in panels() {
            contact.next_panel();
            let mut live = Live::of_layout(Layout::new(page.clone(), screen(&display)), &display);
            for sheet in 0..live.draw(&facts, 0, 0).sheets {
                live.draw(&facts, sheet, 0);
                assert_eq!(live.layout.errors().next(), None);
                contact.add(&live, &display);
            }
        }
    }
    contact.check(name);
}

#[test]
fn player() {
    check("player");
}

#[test]
fn nas() {
    check("nas");
}

#[test]
fn dashboard() {
    check("dashboard");
}

#[test]
fn thermostat() {
    check("thermostat");
}
