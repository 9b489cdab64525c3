//! Text that is echoed into the surface of a character display.

use std::io::Write;
use std::time::{Duration, Instant};

use lcdd::scene::Scene;
use lcdd::scene::surface::Reread;
use lcdd_config::Config;
use lcdd_rig::*;

#[track_caller]
fn shows(rig: &Rig, rows: [&str; 4]) {
    eventually_eq(|| rig.text("front"), rows);
    let cells = rows.map(|row| format!("{row:20}")).concat();
    let utf32: Vec<u8> = cells.chars().flat_map(|cell| u32::from(cell).to_le_bytes()).collect();
    eventually_eq(|| std::fs::read(rig.surface("front")).unwrap(), utf32);
}

#[test]
fn text_is_printed_and_the_file_is_utf32_again() {
    let mut rig = Rig::start(&[FRONT]);
    for (script, rows) in [
        ("echo Hello > run/front.fb", ["Hello", "", "", ""]),
        ("printf Hi > run/front.fb", ["Hi", "", "", ""]),
        (r"printf 'Größe\n21°C\n' > run/front.fb", ["Größe", "21°C", "", ""]),
        ("echo > run/front.fb", ["", "", "", ""]),
        (r"printf 'Gr\xF6\xDFe\n' > run/front.fb", ["Größe", "", "", ""]),
        ("seq 1000 > run/front.fb", ["1", "2", "3", "4"]),
        ("echo moved > new; mv new run/front.fb", ["moved", "", "", ""]),
        // These can be UTF-32, and change only their own bytes.
        (r"printf 'M\0\0\0O\0\0\0' > run/front.fb", ["MOved", "", "", ""]),
        ("printf L > run/front.fb", ["LOved", "", "", ""]),
    ] {
        rig.shell(script).ok();
        shows(&rig, rows);
    }
    rig.shell("echo one > run/front.fb").ok();
    rig.call("front", "Canvas.SetLine", &(1_u32, "two"));
    shows(&rig, ["one", "two", "", ""]);
    rig.stop(Signal::TERM);
    rig.shell("echo meanwhile > run/front.fb").ok();
    rig.launch(rig.lcdd().arg("--simulate"));
    shows(&rig, ["meanwhile", "", "", ""]);
    assert!(!rig.log().contains("no character"), "{}", rig.log());
}

#[test]
fn bytes_that_are_neither_are_logged_once() {
    let rig = Rig::start(&[FRONT]);
    for word in ["Hello", "World"] {
        rig.shell(&format!("echo {word} 1<> run/front.fb")).ok();
        rig.flush("front");
    }
    assert_eq!(rig.log().matches("front.fb: a cell holds no character").count(), 1);
}

#[test]
fn a_call_draws_over_text_whose_writer_has_not_closed_the_file() {
    let rig = Rig::start(&[FRONT]);
    let mut file = std::fs::File::create(rig.surface("front")).unwrap();
    file.write_all(b"one\n").unwrap();
    rig.call("front", "Canvas.SetLine", &(3_u32, "call"));
    assert_eq!(rig.text("front"), ["one", "", "", "call"]);
    drop(file);
    shows(&rig, ["one", "", "", "call"]);
}

/// It draws on a scene itself, as calls over a bus come too seldom to meet a writer within microseconds.
#[test]
fn text_that_races_with_drawing_never_leaves_replacement_marks() {
    let rig = Rig::prepare(&[FRONT]);
    let display = Config::load(&rig.path("lcdd.toml")).unwrap().displays.remove(0).display;
    let page = display.base_painter();
    // In memory, as /run is.
    let folder = tempfile::tempdir_in("/dev/shm").unwrap();
    let mut scene = Scene::open(folder.path(), "front", &page, display.format).unwrap();
    let lines = [0, 1, 2, 3].map(|row| page.set_line(row, "call").unwrap());
    let path = scene.surface.path().to_owned();
    std::thread::scope(|scope| {
        let writer = scope.spawn(|| {
            let mut random = fastrand::Rng::with_seed(1);
            for _ in 0..1000 {
                let mut file = std::fs::File::create(&path).unwrap();
                for line in ["Hello\n", "World\n"].iter().take(random.usize(1..=2)) {
                    file.write_all(line.as_bytes()).unwrap();
                }
                drop(file);
                std::thread::sleep(Duration::from_micros(random.u64(..200)));
            }
        });
        for line in lines.iter().cycle().take_while(|_| !writer.is_finished()) {
            scene.draw(None, line).unwrap();
            scene.advance(Instant::now(), Reread::Now);
            let cells: Vec<u32> = scene.live_canvas(None).unwrap().canvas.values().collect();
            assert!(cells.iter().all(|cell| (0x20..0x7F).contains(cell)), "{cells:x?}");
        }
    });
}
