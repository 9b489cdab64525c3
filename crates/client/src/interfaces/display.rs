//! `org.lcdd1.Display`: a panel.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::names::interface::DISPLAY;
use crate::{Dither, Format, Kind, Layer, LayerOptions, Phase, State, Value};

interface! {
    impl Display for DISPLAY;

    methods {
        /// Waits until the panel shows all that was drawn so far.
        Flush = fn flush();
        /// What the panel shows, as a PNG in the panel's own orientation.
        Snapshot = fn snapshot() -> Vec<u8>;
        /// As [`await_change`](Self::await_change), but all later calls of this connection wait behind it.
        WaitForChange = fn wait_for_change(seen: u64) -> u64;
        /// Waits until the count of changes to the panel is other than `seen`, and returns it. Start with 0.
        ///
        /// It waits for as long as that takes, and holds up no other call. Its future may be dropped.
        AwaitChange = fn await_change(seen: u64) -> u64;
        /// The rows that a character display shows.
        ReadText = fn read_text() -> Vec<String>;
        /// Shows a message above all but a dialog. A duration of zero is 3 seconds, and an empty text dismisses it.
        Notify = fn notify(text: &str, duration: Duration);
        /// Makes a transparent layer. Its name has ASCII letters, digits and underscores.
        AddLayer = fn add_layer(name: &str, options: &LayerOptions) -> Layer;
        /// Gives one character 7 or 8 rows of five dots, the leftmost in bit 4. No rows forgets it.
        DefineGlyph = fn define_glyph(character: &str, rows: &[u8]);
        /// Resets the panel and sends its picture again. A failed one is tried again at once.
        Reinitialize = fn reinitialize();
        /// Replaces the canvas with the test card.
        ShowTestCard = fn show_test_card();
        /// Holds one of its [`pages`](Self::pages). An empty name lets them turn again.
        ShowPage = fn show_page(name: &str);
        /// Asks a question, and returns whether the answer is yes. A timeout of zero never runs out.
        ///
        /// Like the other questions, it waits for as long as that takes, and holds up no other call. Without an
        /// answer it fails with [`Cancelled`](crate::Error::Cancelled), [`TimedOut`](crate::Error::TimedOut) or
        /// [`Stopped`](crate::Error::Stopped). Dropping its future leaves the question open; see
        /// [`cancel_dialogs`](Self::cancel_dialogs).
        Ask = fn ask(text: &str, timeout: Duration) -> bool;
        /// Offers a list, and returns the position of the option that is chosen.
        Choose = fn choose(text: &str, timeout: Duration, options: &[&str]) -> u32;
        /// Asks for a number from `min` to `max`.
        AskNumber = fn ask_number(text: &str, timeout: Duration, start: f64, min: f64, max: f64, step: f64) -> f64;
        /// Shows an empty bar, and returns its number. It goes if it is not updated within `timeout`.
        ///
        /// One that is `owned` also goes when this connection ends, and may have a timeout of zero for none.
        ShowProgress = fn show_progress(text: &str, timeout: Duration, owned: bool) -> u32;
        /// Fills a bar, from 0 to 1. It fails with [`Cancelled`](crate::Error::Cancelled) once that has gone.
        UpdateProgress = fn update_progress(id: u32, fraction: f64);
        /// Waits until a bar is ended. If it goes in another way, this fails as a question does.
        AwaitProgress = fn await_progress(id: u32);
        /// Takes a bar away, if it is still there.
        EndProgress = fn end_progress(id: u32);
        /// Ends the questions of this connection, and the bars that it owns.
        CancelDialogs = fn cancel_dialogs();
    }

    properties in DisplayProperties {
        /// Its module's name, such as `WH2004A`.
        Module = module: String;
        /// Whether it has cells or pixels.
        Kind = kind: Kind;
        /// Whether the panel can be reached.
        State = state: State;
        /// Why it last failed, or an empty text.
        LastError = last_error: String;
        /// The path of its surface, the file that can be written like a framebuffer.
        SurfacePath = surface_path: String;
        /// How the surface stores a pixel or a cell.
        SurfaceFormat = surface_format: Format;
        /// The bytes from one row of the surface to the next.
        SurfaceStride = surface_stride: u32;
        /// How far the canvas is turned on the panel, in degrees.
        Rotation = rotation: u32;
        /// What it has, such as `backlight`, `contrast` and `color`.
        Features = features: Vec<String>;
        /// Its own colour of text, as `#rrggbb`.
        Ink = ink: String;
        /// Its own colour of background, as `#rrggbb`.
        Paper = paper: String;
        /// The names of its pages.
        Pages = pages: Vec<String>;
        /// The page on show, or an empty text.
        Page = page: String;
        /// Whether a page is held.
        PageHeld = page_held: bool;
        /// Whether what was drawn on the canvas hides the pages.
        PagesCovered = pages_covered: bool;
        /// Whether `night` or `idle_off` has switched it off.
        Asleep = asleep: bool;
        /// Counts such as `frames`, `bytes` and `failures`.
        Statistics = statistics: BTreeMap<String, u64>;
        /// Whether it is switched on. Drawing goes on while it is off.
        Power = power: bool, set_power(bool);
        /// The backlight's brightness, in percent.
        Backlight = backlight: u32, set_backlight(u32);
        /// The colour of a backlight that has colours.
        BacklightColor = backlight_color: String, set_backlight_color(&str);
        /// The contrast, in percent.
        Contrast = contrast: u32, set_contrast(u32);
        /// The most frames a second, from 1 to 240.
        RefreshRate = refresh_rate: u32, set_refresh_rate(u32);
        /// How it makes the shades that it lacks.
        Dither = dither: Dither, set_dither(Dither);
    }

    signals in DisplayEvent {
        /// A finger lands, slides or lifts.
        Touch {
            /// Which of the three.
            phase: Phase,
            /// Pixels from the left of the canvas, after calibration and rotation.
            x: i32,
            /// Pixels from its top.
            y: i32,
        }
        /// The same touch, as the device gave it.
        RawTouch {
            /// Whether the finger lands, slides or lifts.
            phase: Phase,
            /// From 0 to 1 across the device's own range.
            x: f64,
            /// From 0 to 1 down that range.
            y: f64,
        }
        /// A key goes down or up. One that repeats is pressed again.
        Key {
            /// Such as `Up` or `Enter`.
            key: String,
            /// Whether it is down.
            pressed: bool,
        }
        /// A key or a touch has started an action of the configuration.
        Action {
            /// As the configuration spells it.
            name: String,
            /// It may be empty, or hold what a client has pushed.
            argument: String,
        }
    }
}

both_forms! {
    impl Display, |object, called|

    /// Sets a property by its name on the bus. [`schema::DISPLAY`](crate::schema::DISPLAY) lists them.
    fn set_property(name: &str, value: Value) -> () {
        object.set(DISPLAY, name, value).await
    }
}
