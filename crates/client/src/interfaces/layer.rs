//! `org.lcdd1.Layer`: a canvas above a display's own.

use crate::names::interface::LAYER;
use crate::{Buffer, Phase, Rectangle, Value};

interface! {
    impl Layer for LAYER;

    methods {
        /// Takes it off the display.
        Remove = fn remove();
        /// This connection's buffer for the layer.
        OpenBuffer = fn open_buffer() -> Buffer;
        /// Shows the buffer whole, and returns at the next refresh. So a loop around it runs at the panel's pace.
        Present = fn present();
        /// The same, but it shows only `rectangles` of the buffer, of which there may be 256. With none it
        /// only waits for the next refresh.
        PresentRegion = fn present_region(rectangles: &[Rectangle]);
    }

    properties in LayerProperties {
        /// Its left edge on the display.
        X = x: i32, set_x(i32);
        /// Its top edge on the display.
        Y = y: i32, set_y(i32);
        /// Its place in the stack. A higher one is nearer.
        Z = z: i32, set_z(i32);
        /// Whether it shows.
        Visible = visible: bool, set_visible(bool);
    }

    signals in LayerEvent {
        /// A finger lands on a layer that [takes input](crate::LayerOptions::input), or then slides or lifts.
        Touch {
            /// Which of the three.
            phase: Phase,
            /// Pixels from the layer's left edge. A finger that has slid off it may be outside.
            x: i32,
            /// Pixels from its top edge.
            y: i32,
        }
        /// A key that such a layer has taken goes down or up. One that repeats is pressed again.
        Key {
            /// Such as `Up` or `Enter`.
            key: String,
            /// Whether it is down.
            pressed: bool,
        }
    }
}

both_forms! {
    impl Layer, |object, called|

    /// Sets a property by its name on the bus. [`schema::LAYER`](crate::schema::LAYER) lists them.
    fn set_property(name: &str, value: Value) -> () {
        object.set(LAYER, name, value).await
    }
}
