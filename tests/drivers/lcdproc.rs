//! Fuzzes the LCDproc parser and all that lies behind it, without sockets.

use std::time::{Duration, Instant};

use lcdd::front::lcdproc::{Geometry, Lines, Server};
use lcdd::scene::canvas::Size;
use lcdd::scene::canvas::color::Color;
use lcdd::scene::draw::{Medium, Page};
use lcdd::scene::font::bitmap::Face;
use lcdd::scene::font::rom::Rom;

/// In each, `i` stands for an id, `n` for a number and `t` for a text. Words with bars are choices.
const FORMS: [&str; 20] = [
    "screen_add i",
    "screen_del i",
    "screen_set i wid|hgt|duration|timeout|cursor_x|cursor_y|priority n",
    "screen_set i cursor|backlight|heartbeat on|flash|blink|toggle",
    "widget_add i i string|title|hbar|vbar|icon|scroller|frame|num",
    "widget_add i i string|title|hbar|vbar|scroller|frame|num -in i",
    "widget_set i i t",
    "widget_set i i n n",
    "widget_set i i n n n|t",
    "widget_set i i n n n n m|h|v n t",
    "widget_set i i n n n n n n v n",
    "widget_del i i",
    "client_add_key -shared|-exclusively i",
    "menu_add_item i|{} i menu|action|checkbox|ring|slider|numeric|alpha|ip t",
    "menu_set_item {} i -value|-minvalue|-maxvalue|-stepsize|-minlength|-maxlength n",
    "menu_set_item {} i -value|-strings|-mintext|-maxtext|-password_char|-allowed_extra t",
    "menu_set_item {} i -v6|-is_hidden|-allow_gray|-allow_caps|-allow_numbers true|false",
    "menu_set_item {} i -next|-prev i|_quit_|_close_",
    "menu_goto|menu_set_main i|{}",
    "menu_del_item {} i",
];

fn line(random: &mut fastrand::Rng) -> Vec<u8> {
    let form = *random.choice(&FORMS).unwrap();
    let mut pick = |choices: &'static str| random.choice(choices.split('|').collect::<Vec<_>>()).unwrap();
    let words = form.split(' ').map(|word| match pick(word) {
        "i" => pick("a|b|c"),
        "n" => pick("0|1|1|2|3|4|7|20|-1|-50|2147483647|-2147483648|99999999999999999999"),
        "t" => pick(
            "{}|x|\"a\\tb\\n\"|{Größe 北京 カナ \x1b[2J}|a-text-that-is-longer-than-any-row-of-the-displays",
        ),
        word => word,
    });
    let mut bytes = (words.collect::<Vec<_>>().join(" ") + "\n").into_bytes();
    if random.u8(..10) == 0 {
        let at = random.usize(..bytes.len());
        bytes[at] = *random.choice(b"\"{}\\ \0\r\xFF\xC3").unwrap();
    }
    bytes
}

#[test]
fn any_commands_and_keys_give_whole_plain_lines_and_a_picture_of_the_right_size() {
    let pixels = Medium::Pixels { face: Face::Lcd, has_shades: false };
    let mut painted = 0;
    for (seed, (width, height, medium)) in
        [(20, 4, Medium::Cells(Rom::A00)), (1, 1, Medium::Cells(Rom::Cyrillic)), (122, 32, pixels)]
            .repeat(50)
            .into_iter()
            .enumerate()
    {
        let page = Page {
            size: Size { width, height },
            medium,
            ink: Color::BLACK,
            paper: Color::WHITE,
            is_layer: false,
            glyphs: Default::default(),
        };
        let (mut random, mut server, mut now) =
            (fastrand::Rng::with_seed(seed as u64), Server::new(Geometry::of(&page)), Instant::now());
        let mut clients = [(); 2].map(|()| (server.connect().unwrap(), Lines::default()));
        for (id, lines) in &mut clients {
            lines.feed(b"hello\nclient_set -name c\n", |line| server.receive(*id, line));
        }
        for step in 0..1000 {
            let (id, lines) = &mut clients[random.usize(..2)];
            lines.feed(&line(&mut random), |line| server.receive(*id, line));
            let replies = std::mem::take(server.unsent(*id).unwrap());
            assert!(replies.last().is_none_or(|&last| last == b'\n'), "seed {seed}");
            assert!(replies.iter().all(|&byte| byte == b'\n' || byte >= b' '), "seed {seed}");
            // Every other run stays out of the menus, which would hide the screens.
            let keys = if seed % 2 == 0 {
                &["Escape", "Enter", "Enter", "Up", "Down", "Left", "Right"][..]
            } else {
                &["Escape"]
            };
            server.press(random.choice(keys).unwrap());
            now += Duration::from_millis(random.u64(..300));
            let view = server.view(now);
            assert!(view.until.is_none_or(|until| until > now), "seed {seed}");
            if let Some(sketch) = view.sketch.filter(|_| step % 20 == 0) {
                assert_eq!(sketch.paint(&page).unwrap().rect(), page.rect());
                painted += 1;
            }
        }
    }
    assert!(painted > 3000, "{painted}");
}
