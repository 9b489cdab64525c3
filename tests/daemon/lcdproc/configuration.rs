//! The keys `lcdproc` and `lcdproc_charset`.

use super::*;

#[test]
fn a_port_alone_is_served_on_both_loopbacks_unless_a_display_names_one() {
    let [both, shared] = [free_port(), free_port()];
    let rig = Rig::start(&[
        FRONT,
        &format!("lcdproc = {shared}"),
        GRAY,
        &format!("lcdproc = {both}"),
        SMALL,
        &format!("lcdproc = '[::1]:{shared}'"),
    ]);
    eventually_eq(|| rig.log().matches("listening for LCDproc").count(), 3);
    for (host, port, width) in
        [("127.0.0.1", both, 40), ("::1", both, 40), ("127.0.0.1", shared, 20), ("::1", shared, 8)]
    {
        let greeting = Session::connect_to(host, port).ask("hello").concat();
        assert!(greeting.contains(&format!(" wid {width} ")), "{host} {port}: {greeting}");
    }
}

#[test]
fn an_address_alone_has_the_usual_port_and_a_charset_must_be_known() {
    let rig = Rig::prepare(&[FRONT, "lcdproc = '::1'", SMALL, "lcdproc = '[::1]:13666'"]);
    let complaint = || Ran::of(rig.lcdd().arg("--check"), b"").error;
    assert!(complaint().contains("port 13666 is used twice"), "{}", complaint());
    for name in ["klingon", "shift_jis", "utf-16"] {
        rig.configure(&[FRONT, &format!("lcdproc = 13666\nlcdproc_charset = '{name}'")]);
        assert!(complaint().contains("lcdproc_charset") && complaint().contains("KOI8-R"), "{}", complaint());
    }
}

#[test]
fn text_and_names_in_the_charsets_of_kodi() {
    // In the first two, the second word is also valid UTF-8.
    for (charset, mine, her) in [
        ("CP1251", b"\xCC\xEE\xFF", b"\xC5\xB8"),
        ("koi8_r", b"\xED\xCF\xD1", b"\xC5\xA3"),
        ("ISO-8859-5", b"\xBC\xDE\xEF", b"\xB5\xF1"),
    ] {
        let (rig, port) = serving(&format!("{FRONT}lcdproc_charset = '{charset}'"));
        let mut client = Session::with(port, &screen(&["string 1 1 Привет"]));
        eventually_eq(|| rig.text("front").concat(), "Привет");
        client.write(&[b"widget_set s w0 1 1 ", &mine[..], b"\n"].concat());
        eventually_eq(|| rig.text("front").concat(), "Моя");
        client.write(&[b"widget_set s w0 1 1 ", &her[..], b"\n"].concat());
        eventually_eq(|| rig.text("front").concat().to_lowercase(), "её");
        client.write(&[b"screen_del s\nscreen_add ", &mine[..], b"\n"].concat());
        let event = [b"listen ", &mine[..]].concat();
        assert!(client.socket.split(b'\n').any(|line| line.unwrap() == event));
    }
}
