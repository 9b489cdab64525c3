//! The LCDproc parser and all that lies behind it, without sockets and without a real clock.

use std::io::Write;
use std::time::{Duration, Instant};

use lcdd::front::lcdproc::{Geometry, Lines, Server};
use lcdd_base::keyword::Keyword;
use lcdd_config::charset::Charset;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Canvas, Size};
use lcdd_draw::font::bitmap::Face;
use lcdd_draw::font::cell;
use lcdd_draw::font::rom::Rom;
use lcdd_draw::{Medium, Painter};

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
        let painter = Painter {
            size: Size { width, height },
            medium,
            ink: Color::BLACK,
            paper: Color::WHITE,
            is_layer: false,
            round_glass: None,
            glyphs: Default::default(),
        };
        let mut random = fastrand::Rng::with_seed(seed as u64);
        let mut server = Server::new(Geometry::of(&painter), Charset::default());
        let mut now = Instant::now();
        let mut clients = [(); 2].map(|()| (server.connect().unwrap(), Lines::default()));
        for (id, lines) in &mut clients {
            lines.feed(b"hello\nclient_set -name c\n", |line| server.receive(*id, line));
        }
        for step in 0..1000 {
            let (id, lines) = &mut clients[random.usize(..2)];
            lines.feed(&line(&mut random), |line| server.receive(*id, line));
            let mut replies = Vec::new();
            server.send(*id, |bytes| replies.write(bytes)).unwrap();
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
                assert_eq!(sketch.paint(&painter).unwrap().rect(), painter.rect());
                painted += 1;
            }
        }
    }
    assert!(painted > 3000, "{painted}");
}

/// One client's screen on a page, at times that the test chooses.
struct Stage {
    painter: Painter,
    server: Server,
    client: u64,
    start: Instant,
}

impl Stage {
    fn new(size: Size, medium: Medium) -> Self {
        let painter = Painter {
            size,
            medium,
            ink: Color::BLACK,
            paper: Color::WHITE,
            is_layer: false,
            round_glass: None,
            glyphs: Default::default(),
        };
        let mut server = Server::new(Geometry::of(&painter), Charset::default());
        let client = server.connect().unwrap();
        let mut stage = Self { painter, server, client, start: Instant::now() };
        stage.say("hello\nscreen_add s");
        stage
    }

    fn say(&mut self, commands: &str) {
        commands.lines().for_each(|line| self.server.receive(self.client, Ok(line.as_bytes())));
    }

    fn at(&mut self, ms: u64) -> Canvas {
        let view = self.server.view(self.start + Duration::from_millis(ms));
        view.sketch.unwrap().paint(&self.painter).unwrap().canvas
    }

    fn text_at(&mut self, ms: u64) -> String {
        self.at(ms).values().filter_map(char::from_u32).collect()
    }
}

#[test]
fn new_text_starts_at_its_beginning_and_the_same_text_moves_on() {
    for (kind, arguments, rest) in
        [("scroller", "1 1 10 1 m 1", 0), ("scroller", "1 1 10 1 h 1", 0), ("title", "", 14)]
    {
        let mut stage = Stage::new(Size { width: 10, height: 1 }, Medium::Cells(Rom::A00));
        let set = |text: &str| format!("widget_set s w {arguments} {text}");
        let first_letter = |row: String| row.chars().find(char::is_ascii_alphabetic).unwrap();
        stage.say(&format!("widget_add s w {kind}\n{}", set("abcdefghijklmnopqrstuvwxyz")));
        assert_eq!(first_letter(stage.text_at(0)), 'a');
        let later = 125 * (rest + 5);
        stage.say(&set("abcdefghijklmnopqrstuvwxyz"));
        assert_eq!(first_letter(stage.text_at(later)), 'f', "{kind} {arguments}");
        stage.say(&set("ABCDEFGHIJKLMNOPQRSTUVWXYZ"));
        assert_eq!(first_letter(stage.text_at(later + 100)), 'A', "{kind} {arguments}");
        assert_eq!(first_letter(stage.text_at(later + 200)), 'A', "{kind} {arguments}");
        assert_eq!(first_letter(stage.text_at(later + 125 * (rest + 3))), 'C', "{kind} {arguments}");
    }
}

/// Whether any dot is lit, in each column of dots of a page.
fn lit_columns(painter: &Painter, canvas: &Canvas) -> Vec<bool> {
    let dots = if painter.has_cells() { cell::WIDTH } else { 1 };
    let is_lit = |x: usize, y: usize| match canvas.get(x / dots, y) {
        value if painter.has_cells() => cell::dots(char::from_u32(value).unwrap())
            .unwrap()
            .iter()
            .any(|row| row >> (4 - x % dots) & 1 == 1),
        value => value != Color::WHITE.0,
    };
    (0..painter.size.width * dots).map(|x| (0..painter.size.height).any(|y| is_lit(x, y))).collect()
}

#[test]
fn any_two_big_digits_three_cells_apart_differ_and_have_a_gap() {
    let cells = (1..=4).map(|height| (Size { width: 8, height }, Medium::Cells(Rom::A00)));
    let pixels = Face::ALL.iter().flat_map(|&face| {
        [20, 32, 64].map(|height| (Size { width: 80, height }, Medium::Pixels { face, has_shades: false }))
    });
    for (size, medium) in cells.chain(pixels) {
        let mut stage = Stage::new(size, medium);
        stage.say("widget_add s a num\nwidget_add s b num");
        let mut seen = Vec::new();
        for pair in 0..100 {
            stage.say(&format!("widget_set s a 1 {}\nwidget_set s b 4 {}", pair / 10, pair % 10));
            let canvas = stage.at(0);
            let columns = lit_columns(&stage.painter, &canvas);
            let (left, right) = columns.split_at(3 * Geometry::of(&stage.painter).cell.width);
            let gap = left.iter().rev().position(|&is_lit| is_lit).unwrap()
                + right.iter().position(|&is_lit| is_lit).unwrap();
            assert!(
                gap >= if stage.painter.has_cells() { 6 } else { 2 },
                "{pair:02} on {size:?} {medium:?}: {gap}"
            );
            assert!(!seen.contains(&canvas), "{pair:02} on {size:?} {medium:?}");
            seen.push(canvas);
        }
    }
}
