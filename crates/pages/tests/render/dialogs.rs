//! Dialogs and messages.

use lcdd_config::display::DisplayConfig;
use lcdd_draw::canvas::color::Color;
use lcdd_pages::{ControlKind, Dialog, DialogKind, Facts, Focus, Layout};
use serde_json::json;

use crate::bench::{Live, built_in, facts, panel};
use crate::contact::{ContactSheet, panels, screen};

const LONG: &str =
    "The backup disk is almost full, and last night's backup was not finished. Delete the oldest snapshots?";

fn dialog(text: &str, kind: DialogKind) -> Dialog {
    Dialog { text: text.to_owned(), kind }
}

fn choose(options: &[&str]) -> DialogKind {
    DialogKind::Choose(options.iter().map(|&option| option.to_owned()).collect())
}

fn value(number: f64) -> Facts {
    facts(json!({ Dialog::VALUE: number }))
}

/// On a layer of its own, with the mark on the control numbered `marked`.
fn open(dialog: &Dialog, display: &DisplayConfig, facts: &Facts, marked: usize) -> Live {
    let mut live = Live::on_a_layer(Layout::of_dialog(dialog, screen(display)), display);
    live.draw(facts, 0, 0);
    if let Some(control) = live.layout.controls().get(marked) {
        let is_number = matches!(control.state.kind, ControlKind::Number { .. });
        let edited = if is_number { control.state.shown.clone() } else { None };
        live.layout.set_focus(Focus { marked: Some(control.id), edited, hit: None });
        live.draw(facts, control.sheet, 0);
    }
    live
}

fn check(name: &str, dialogs: &[(Dialog, usize)]) {
    let mut contact = ContactSheet::default();
    for (dialog, marked) in dialogs {
        contact.heading(&dialog.text);
        for display in panels() {
            let mut page = Live::new(&built_in("status"), &display);
            page.draw(&facts(json!({})), 0, 0);
            let above = open(dialog, &display, &value(21.5), *marked);
            page.canvas.blit(&above.canvas, (0, 0), lcdd_draw::canvas::Blend::Over);
            contact.next_panel();
            contact.add(&page, &display);
        }
    }
    contact.check(name);
}

#[test]
fn questions() {
    let stations = [
        "Radio Paradise",
        "FIP",
        "Jazz24",
        "SomaFM Groove Salad",
        "KEXP",
        "BBC Radio 3",
        "NTS 1",
        "WFMU",
        "Dlf",
    ];
    check(
        "questions",
        &[
            (dialog("Shut down?", DialogKind::Ask), 0),
            (dialog(LONG, DialogKind::Ask), 1),
            (dialog("Back up to", choose(&["USB", "NAS"])), 0),
            (dialog("Station", choose(&stations)), 4),
            (dialog("Set point", DialogKind::Number { min: 15.0, max: 26.0, step: 0.5 }), 0),
        ],
    );
}

#[test]
fn messages() {
    check(
        "messages",
        &[
            (dialog("Backup", DialogKind::Progress), 0),
            (dialog("Doorbell", DialogKind::Message), 0),
            (dialog("The washing machine has finished.", DialogKind::Message), 0),
            (dialog(LONG, DialogKind::Message), 0),
        ],
    );
}

#[test]
fn text_and_options_are_never_templates() {
    let display = panel("HD44780", "20x4").config().clone();
    let live =
        open(&dialog("{{ host }}\n{% if", choose(&["{{ 1 + 1 }}\u{1b}[2J"])), &display, &value(0.0), 0);
    assert_eq!(
        [0, 1, 2].map(|y| live.row(y)),
        ["     {{ host }}     ", "       {% if        ", ">{{ 1 + 1 }}       ↵"]
    );
}

#[test]
fn the_buttons_say_what_they_answer() {
    let display = panel("WM-F3224V4", "320x240").config().clone();
    let answers = |kind: DialogKind| -> Vec<String> {
        let controls = open(&dialog("?", kind), &display, &value(1.0), 0).layout.controls().into_iter();
        controls
            .map(|control| control.state.action.or(control.state.value).unwrap() + &control.state.argument)
            .collect()
    };
    assert_eq!(answers(DialogKind::Ask), ["no", "yes"]);
    assert_eq!(answers(choose(&["a", "a"])), ["choose0", "choose1", "cancel"]);
    assert_eq!(answers(DialogKind::Number { min: 0.0, max: 9.0, step: 1.0 }), ["value", "cancel", "ok"]);
    assert!(answers(DialogKind::Progress).is_empty());
    assert_eq!(answers(choose(&["a"; 10_000])).len(), Dialog::MOST_OPTIONS + 1);
}

#[test]
fn the_page_shows_around_a_message() {
    let live =
        open(&dialog("Hi", DialogKind::Message), panel("WM-F3224V4", "320x240").config(), &value(0.0), 0);
    assert_eq!([(5, 5), (160, 120)].map(|(x, y)| Color(live.canvas.get(x, y)).alpha()), [0, 255]);
}

#[test]
fn progress_redraws_only_its_bar_and_its_figure() {
    let mut live =
        open(&dialog("Backup", DialogKind::Progress), panel("ST7789", "240x240").config(), &value(5.0), 0);
    for percent in [50.0, 100.0] {
        let patches = live.draw(&value(percent), 0, 0).patches;
        assert!(patches.len() == 2 && patches.iter().all(|patch| patch.canvas.size.height < 40));
    }
}

#[test]
fn any_text_on_any_screen_leaves_every_control_within_reach() {
    let texts = ["", " \n\n ", "?", LONG, &"x".repeat(16_000), &"温度 שלום ".repeat(40), &"a\n".repeat(300)];
    let mut displays = panels();
    for (module, size) in [
        ("HD44780", "8x2"),
        ("HD44780", "16x1"),
        ("SSD1306", "128x32"),
        ("PCD8544", "84x48"),
        ("ST7735 IPS", "160x80"),
    ] {
        displays.push(panel(module, size).config().clone());
    }
    let kinds = [
        (DialogKind::Message, 0),
        (DialogKind::Ask, 2),
        (choose(&["one", "", LONG]), 3),
        (DialogKind::Number { min: -1e300, max: 1e300, step: 1.0 }, 1),
        (DialogKind::Progress, 0),
    ];
    for (at, display) in displays.iter().enumerate() {
        for (turn, (kind, controls)) in kinds.iter().enumerate() {
            let text = texts[(at + 3 * turn) % texts.len()];
            let live = open(&dialog(text, kind.clone()), display, &value(3.0), 0);
            assert!(live.layout.controls().len() >= *controls, "{kind:?} on {}", display.size());
        }
    }
}
