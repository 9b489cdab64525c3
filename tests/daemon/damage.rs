//! Only what changed is composed, converted and sent, and the glass still equals a whole drawing.

use std::fs::File;
use std::os::unix::fs::FileExt;

use fastrand::Rng;
use lcdd_base::keyword::Keyword;
use lcdd_config::display::DisplayConfig;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Canvas, Damage, Format, Rect, Size};
use lcdd_draw::{Paint, Painter};
use lcdd_panel::controller::Frame;
use lcdd_panel::orientation::Orientation;
use lcdd_panel::shown::Shown;
use lcdd_rig::wired::configure;
use lcdd_rig::*;

const LOOKS: usize = 25;
const COLORS: [&str; 6] = ["ink", "paper", "#808080", "#e0301a", "#20c0ff80", "transparent"];

type Numbers = (i32, i32, u32, u32);

/// What the test knows of a layer.
struct Layer {
    object: String,
    x: i32,
    y: i32,
    z: i32,
    is_visible: bool,
    picture: Canvas,
    buffer: File,
    buffer_format: Format,
}

/// A display called `it`, and all that is needed to work out its picture pixel by pixel.
struct Model {
    rig: Rig,
    config: DisplayConfig,
    random: Rng,
    /// Oldest first.
    layers: Vec<Layer>,
    layers_made: usize,
}

fn places(rectangle: Numbers, size: Size) -> impl Iterator<Item = (usize, usize)> {
    let region = Rect::new(rectangle.0, rectangle.1, rectangle.2, rectangle.3).clip(size);
    region.rows.flat_map(move |y| region.columns.clone().map(move |x| (x, y)))
}

/// Mostly a small one, and often partly outside.
fn rectangle(random: &mut Rng, size: Size) -> Numbers {
    let largest = random.choice([2, 5, 5, 20, 200]).unwrap();
    let x = random.i32(-3..size.width as i32);
    let y = random.i32(-3..size.height as i32);
    (x, y, random.u32(..=largest), random.u32(..=largest))
}

fn noise(random: &mut Rng, format: Format, count: usize) -> Vec<u8> {
    let mut value = || match format {
        Format::Utf32 => random.choice(*b"\0\0 Ab7#").unwrap().into(),
        _ => random.u32(..) & 0xFF_FFFF | random.choice([0, 0x80, 0xFF, 0xFF]).unwrap() << 24,
    };
    (0..count).flat_map(|_| value().to_le_bytes().into_iter().take(format.bytes())).collect()
}

impl Model {
    fn start(keys: &str, seed: u64) -> Self {
        let rig = Rig::start(&["[display.it]\nrefresh_hz = 240\nheal_interval = 0", keys]);
        Self {
            rig,
            config: configure(keys),
            random: Rng::with_seed(seed),
            layers: Vec::new(),
            layers_made: 0,
        }
    }

    fn draw_on_base(&mut self) {
        let (x, y, width, height) = rectangle(&mut self.random, self.config.size());
        let color = self.random.choice(&COLORS[..4]).unwrap();
        match self.random.u8(..3) {
            0 => self.rig.call("it", "Canvas.Fill", &(x, y, width, height, color)),
            1 => self.rig.call("it", "Canvas.DrawLine", &(x, y, x + width as i32, y + height as i32, color)),
            _ => self.rig.call("it", "Canvas.DrawText", &(x, y, self.random.u8(..).to_string(), options!())),
        };
    }

    fn write_to_surface(&mut self) {
        let format = self.config.format;
        let area = self.config.size().area();
        let surface = File::options().write(true).open(self.rig.surface("it")).unwrap();
        for _ in 0..self.random.choice([1, 2, 30]).unwrap() {
            let start = self.random.usize(..area);
            let count = self.random.usize(1..20).min(area - start);
            let bytes = noise(&mut self.random, format, count);
            surface.write_all_at(&bytes, (start * format.bytes()) as u64).unwrap();
        }
    }

    fn add_layer(&mut self) {
        let (x, y, ..) = rectangle(&mut self.random, self.config.size());
        let Size { width, height } = self.config.size();
        let size = Size { width: self.random.usize(1..=width), height: self.random.usize(1..=height) };
        let formats = [Format::Gray8, Format::Rgb565, Format::Xrgb8888, Format::Argb8888, Format::Argb8888];
        let buffer_format =
            if self.config.has_cells() { Format::Utf32 } else { self.random.choice(formats).unwrap() };
        self.layers_made += 1;
        let name = format!("l{}", self.layers_made);
        let options = options!(
            x = x,
            y = y,
            width = size.width as u32,
            height = size.height as u32,
            format = buffer_format.name()
        );
        self.rig.call("it", "Display.AddLayer", &(&name, options));
        let object = format!("it/{name}");
        let buffer = self.rig.open_buffer(&object);
        let picture = Canvas::filled(size, buffer_format.with_transparency(), 0);
        self.layers.push(Layer { object, x, y, z: 0, is_visible: true, picture, buffer, buffer_format });
    }

    fn place_layer(&mut self, index: usize) {
        let layer = &mut self.layers[index];
        let (x, y, ..) = rectangle(&mut self.random, self.config.size());
        match self.random.u8(..4) {
            0 => layer.x = x,
            1 => layer.y = y,
            2 => layer.z = self.random.i32(-1..=1),
            _ => layer.is_visible = !layer.is_visible,
        }
        for (property, value) in [("X", layer.x), ("Y", layer.y), ("Z", layer.z)] {
            self.rig.set(&layer.object, property, value);
        }
        self.rig.set(&layer.object, "Visible", layer.is_visible);
    }

    fn fill_layer(&mut self, index: usize) {
        let Layer { object, picture, .. } = &mut self.layers[index];
        let rectangle = rectangle(&mut self.random, picture.size);
        let color = self.random.choice(COLORS).unwrap();
        self.rig.fill(object, rectangle, color);
        let painter = Painter { size: picture.size, is_layer: true, ..self.config.base_painter() };
        let (x, y, width, height) = rectangle;
        picture.apply(&painter.fill(Rect::new(x, y, width, height), Paint::parse(color).unwrap()));
    }

    /// All of the buffer gets new content, of which only the rectangles may show.
    fn present(&mut self, index: usize) {
        let Layer { object, picture, buffer, buffer_format, .. } = &mut self.layers[index];
        let size = picture.size;
        let content = Canvas {
            size,
            format: *buffer_format,
            bytes: noise(&mut self.random, *buffer_format, size.area()),
        };
        buffer.write_all_at(&content.bytes, 0).unwrap();
        let count = self.random.choice([0, 1, 3, 40]).unwrap();
        let rectangles: Vec<Numbers> = (0..count).map(|_| rectangle(&mut self.random, size)).collect();
        self.rig.call(object, "Layer.PresentRegion", &rectangles);
        for (x, y) in rectangles.into_iter().flat_map(|rectangle| places(rectangle, size)) {
            picture.set(x, y, content.get(x, y));
        }
    }

    /// Draws twice in a freeze, with a frame between.
    fn draw_frozen(&mut self, index: usize) {
        let object = self.layers[index].object.clone();
        for canvas in ["it", &object] {
            self.rig.call(canvas, "Canvas.Freeze", &10_000_u32);
        }
        self.draw_on_base();
        self.present(index);
        self.place_layer(index);
        self.fill_layer(index);
        self.write_to_surface();
        for canvas in ["it", &object] {
            self.rig.call(canvas, "Canvas.Thaw", &());
        }
    }

    fn change_something(&mut self) {
        if self.layers.is_empty() {
            return self.add_layer();
        }
        let index = self.random.usize(..self.layers.len());
        match self.random.u8(..14) {
            0..3 => self.draw_on_base(),
            3 => self.write_to_surface(),
            4 | 5 => self.place_layer(index),
            6 | 7 => self.fill_layer(index),
            8..11 => self.present(index),
            11 => self.draw_frozen(index),
            _ if self.layers.len() < 4 => self.add_layer(),
            _ => drop(self.rig.call(&self.layers.remove(index).object, "Layer.Remove", &())),
        }
    }

    fn composed(&self) -> Canvas {
        let size = self.config.size();
        let base = Canvas {
            size,
            format: self.config.format,
            bytes: std::fs::read(self.rig.surface("it")).unwrap(),
        };
        let mut canvas = Canvas::filled(size, self.config.panel.family.depth().format(), 0);
        for (at, value) in base.values().enumerate() {
            canvas.set(at % size.width, at / size.width, value);
        }
        let mut layers: Vec<&Layer> = self.layers.iter().filter(|layer| layer.is_visible).collect();
        layers.sort_by_key(|layer| layer.z);
        for Layer { x: left, y: top, picture, .. } in layers {
            for (x, y) in places((*left, *top, picture.size.width as u32, picture.size.height as u32), size) {
                match picture.get((x as i32 - left) as usize, (y as i32 - top) as usize) {
                    0 => {}
                    value if self.config.has_cells() => canvas.set(x, y, value),
                    value if Color(value).alpha() == 0 => {}
                    value => canvas.set(x, y, Color(value).over(Color(canvas.get(x, y))).0),
                }
            }
        }
        canvas
    }

    /// What a converter that has seen nothing else makes of the whole picture.
    fn expected(&self) -> Picture {
        let DisplayConfig { panel, quarter_turns, settings, .. } = &self.config;
        let native = Orientation::new(panel, *quarter_turns).frame_of(&self.composed());
        let mut converter = panel.family.converter(&panel.hardware);
        let mut frame = Frame::default();
        converter.convert(
            &native,
            &Damage::whole(native.size),
            &Default::default(),
            settings.dither,
            &mut frame,
        );
        Picture::decode(&Shown::of_frame(panel, &converter, &frame).png().unwrap())
    }
}

fn check_random_changes(displays: &[&str]) {
    for (keys, seed) in displays.iter().zip(1..) {
        let mut model = Model::start(keys, seed);
        for look in 0..LOOKS {
            for _ in 0..model.random.usize(1..=5) {
                model.change_something();
            }
            assert_eq!(model.rig.picture("it"), model.expected(), "look {look} at\n{keys}");
        }
    }
}

#[test]
fn character_glass_equals_a_whole_drawing() {
    check_random_changes(&[wired::FOUR_BIT]);
}

#[test]
fn monochrome_glass_equals_a_whole_drawing() {
    check_random_changes(&[
        wired::PAGE[1],
        &format!("{}\nrotation = 90\ndither = 'ordered'", wired::PAGE[9]),
    ]);
}

#[test]
fn gray_glass_equals_a_whole_drawing() {
    check_random_changes(&[
        &format!("{}\nrotation = 180\nformat = 'rgb565'", wired::ST7586[0]),
        &format!("{}\nrotation = 270", wired::GRAY_OLED[2]),
    ]);
}

#[test]
fn colour_glass_equals_a_whole_drawing() {
    check_random_changes(&[
        "module = 'Enviro+'\nspeed_hz = 27_000_000",
        "module = 'ST7735'\ncolor_bits = 18\nsize = '64x96'\noffset = [0, 0]\nrotation = 90\npins = { dc = 25 }",
        "module = 'framebuffer'\nframebuffer = '/nowhere/fb9'\nsize = '70x50'\nrotation = 180",
    ]);
}

#[test]
fn drawing_by_a_call_does_not_make_the_daemon_read_the_whole_surface() {
    let rig = Rig::start(&[TFT, "heal_interval = 0"]);
    rig.wait_for_rest();
    let before = rig.bytes_read();
    for x in 0..10 {
        rig.fill("tft", (10 * x, 0, 10, 2), "red");
        rig.flush("tft");
    }
    assert!(rig.bytes_read() - before < 320 * 240 * 4, "{} bytes", rig.bytes_read() - before);
    assert_eq!(rig.picture("tft").count(0xFF_0000), 200);
}
