//! `--check`, and reloading.

use crate::*;

fn check(config: &str) -> Ran {
    let rig = Rig::prepare(&[FRONT, config]);
    Ran::of(rig.lcdd().arg("--check"), b"")
}

#[test]
fn check_names_the_place_and_the_cause() {
    for (config, words) in [
        ("pages = ['stauts']", &["display.front.pages", "did you mean \"status\"", "clock"][..]),
        ("pages = ['clock', 'Clock']", &["listed twice"]),
        ("night = { from = '25:00', to = '07:00' }", &["night.from", "a time of day"]),
        ("night = { from = '23:00' }", &["night.to", "missing"]),
        ("night = { from = '23:00', to = '11 pm' }", &["ends when it begins"]),
        ("night = { from = '23:00', to = '7:00', backlihgt = 0 }", &["did you mean \"backlight\""]),
        ("night = '23:00-07:00'", &["night", "not a table"]),
        ("idle_off = -1", &["idle_off", "a whole number"]),
        ("[value.room]\nscale = 2", &["value.room.file", "missing"]),
        ("[value.room]\nfile = 'temperature'", &["value.room.file", "a full path"]),
        ("[value.room]\nfile = '/sys/**/temp'", &["`**`"]),
        ("[value.room]\nfile = '/a'\nevery = 0", &["value.room.every", "from 1"]),
        ("[value.room]\nfile = '/a'\ncommand = 'date'", &["value.room.command", "unknown key"]),
        ("[value.d]\ndisk = 'srv'", &["value.d.disk", "/"]),
        ("[value.d]\ndisk = '/dev/sda1'", &["value.d.disk", "at which the disk is mounted"]),
        ("[value.d]\ndisk = '/'\nscale = 2", &["value.d.scale", "unknown key"]),
        ("[value.d]\ndisk = '/'\nfile = '/a'", &["either `file` or `disk`"]),
        ("[value.n]\ninterface = '../eth0'", &["value.n.interface", "such as eth0"]),
        ("locale = 'de'", &["display.front.locale", "no locale \"de\"", "de_DE"]),
        ("[value.living-room]\nfile = '/a'", &["value.living-room", "cannot name a value"]),
        ("[value]\nfile = '/a'", &["as in [value.room]"]),
        ("[page.p]\nrows = ['ok', '{{ cpu|percnt }}']", &["page.p", "row 2", "percnt"]),
    ] {
        let Ran { code, error, .. } = check(config);
        assert!(code == 1 && words.iter().all(|word| error.contains(word)), "{config}: {error}");
    }
    let many: String = (0..65).map(|index| format!("[value.v{index}]\nfile = '/a'\n")).collect();
    assert!(check(&many).error.contains("limit of 64"));
}

#[test]
fn check_warns_of_slips() {
    for (tables, warning) in [
        ("[page.p]\nrows = ['{{ net.down }}']", "net has only net.rx and net.tx"),
        ("[page.p]\nrows = ['{{ memory.used }}']", "memory has no parts"),
        ("[page.p]\nurgent = true\nrows = ['Hot']", "page.p.urgent: with no `when`"),
        ("[value.v]\ndisk = '/home'", "value.v.disk: the service cannot see home folders"),
        ("[value.v]\nfile = '/home/pi/v'", "value.v.file: the service cannot see home folders"),
    ] {
        assert!(check(tables).ok().contains(warning), "{tables}");
    }
    assert!(check("[page.p]\nrows = ['{{ memroy }}']").ok().contains("memory"));
    assert!(
        check("night = { from = 23:00:00, to = '24:00', contrast = 5 }")
            .ok()
            .contains("night.contrast: has no effect")
    );
    assert!(!check("[page.p]\nrows = ['{{ temp2 }}']\n[value.temp2]\nfile = '/a'").ok().contains("warning"));
}

#[test]
fn a_reload_changes_pages_without_restarting_the_panel_and_a_bad_one_changes_nothing() {
    let rig = Rig::start(&[FRONT]);
    rig.call("front", "Display.AddLayer", &("survivor", options!()));
    let reload = |pages: &str, b: &str| {
        rig.configure(&[FRONT, pages, &page("a", "A", ""), &page("b", b, "")]);
        rig.lcdctl(&["reload"], b"")
    };
    reload("pages = ['a', 'b']", "B {{ v }}").ok();
    rig.push("v", "1");
    rig.ctl(&["page", "b"]);
    assert!(reload("pages = ['b']", "{{ v").error.contains("page.b"));
    rig.push("v", "2");
    assert_eq!(rig.words(), "B 2");
    reload("pages = ['clock', 'a', 'b']", "New {{ v }}").ok();
    assert_eq!((rig.words(), rig.ctl(&["page"])), ("New 2".into(), "  clock\n  a\n* b (held)\n".into()));
    reload("", "B").ok();
    assert_eq!(rig.words(), "");
    assert_eq!(rig.objects(), ["front", "front/survivor"]);
    assert_eq!(rig.counts("front", "Counters")["blanks"], 0);
}

#[test]
fn a_template_without_end_spoils_only_its_own_cell() {
    let endless = "{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}";
    let rig =
        Rig::start(&[FRONT, "pages = ['p']", &format!("[page.p]\nrows = ['{{{{ v }}}}', '{endless}']")]);
    rig.push("v", "alive");
    assert!(rig.words().starts_with("alive "), "{}", rig.words());
}
