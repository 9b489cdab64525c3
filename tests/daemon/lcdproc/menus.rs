//! Walking through a client's menu with keys.

use super::*;

fn press(rig: &Rig, keys: &str) {
    keys.split(' ').for_each(|key| rig.press("front", key));
}

#[test]
fn a_menu_opens_scrolls_reports_and_closes() {
    let (rig, port) = serving(FRONT);
    rig.print("front", "canvas");
    let mut client = Session::with(
        port,
        r#"client_set -name Radio
        menu_add_item "" loud checkbox Loud -allow_gray true
        menu_add_item "" band ring Band -strings "AM\tFM"
        menu_add_item "" secret action Secret -is_hidden true
        menu_add_item "" more menu More
        menu_add_item "" off action Off -menu_result quit
        menu_add_item more back action Back -menu_result close"#,
    );
    press(&rig, "Escape");
    eventually_eq(|| rig.text("front"), ["██ Menu ████████████", ">Radio             >", "", ""]);
    press(&rig, "Enter Enter Down Right");
    assert_eq!(
        client.events(3),
        ["menuevent enter _client_menu_", "menuevent update loud on", "menuevent update band 1"]
    );
    eventually_eq(
        || rig.text("front"),
        ["██ Radio ███████████", " Loud              ■", ">Band             FM", " More              >"],
    );
    press(&rig, "Down Enter Enter Down");
    assert_eq!(
        client.events(5).join(",").replace("menuevent ", ""),
        "leave _client_menu_,enter more,select back,leave more,enter _client_menu_"
    );
    eventually_eq(|| rig.text("front")[2..].join("\n"), " More              >\n>Off");
    press(&rig, "Enter");
    assert_eq!(client.events(2), ["menuevent select off", "menuevent leave _client_menu_"]);
    eventually_eq(|| rig.text("front").concat(), "canvas");

    client.run("menu_set_main more");
    press(&rig, "Escape");
    eventually_eq(|| rig.text("front")[1].clone(), ">Back");
    client.run("menu_del_item {} more");
    eventually_eq(|| rig.text("front").concat(), "canvas");
}

#[test]
fn values_are_slid_and_typed() {
    let (rig, port) = serving(FRONT);
    let mut client = Session::with(port, "client_set -name Radio");
    for (item, keys, event) in [
        ("slider V -value 95 -stepsize 10", "Up Enter", "plus it 100"),
        ("slider V -minvalue -5", "Left Enter", "minus it -1"),
        ("numeric N -value 42", "Enter Up Enter Enter", "update it 43"),
        ("numeric N -value 9 -maxvalue 9", "Right Up Enter Enter Right Down Enter", "update it 9"),
        ("alpha A -value AB -allow_numbers false", "Right Right Down Enter Enter", "update it ABZ"),
        ("ip I -value 10.0.0.1", &format!("Up {}Enter", "Right ".repeat(11)), "update it 110.0.0.1"),
        ("ip I -v6 true -value ::1", &format!("Down {}Enter", "Right ".repeat(31)), "update it f000::1"),
    ] {
        client.run(&format!("menu_add_item {{}} it {item} -next _quit_\nmenu_goto it"));
        press(&rig, keys);
        assert_eq!(
            client.events(3),
            ["enter it", event, "leave it"].map(|event| format!("menuevent {event}"))
        );
        client.run("menu_del_item {} it");
    }
    client.run("menu_add_item {} it slider Volume -value 50 -mintext lo -maxtext hi\nmenu_goto it");
    eventually_eq(|| rig.text("front"), ["Volume", "lo████████        hi", "50", ""]);
    client.run("menu_add_item {} pin alpha PIN -value 1234 -password_char *\nmenu_goto pin");
    eventually_eq(|| rig.text("front"), ["PIN", "1***", "", ""]);
}
