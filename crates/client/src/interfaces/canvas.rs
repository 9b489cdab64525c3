//! `org.lcdd1.Canvas`: drawing, on a display or a layer.

use std::time::Duration;

use crate::names::interface::CANVAS;
use crate::{ImageOptions, TextOptions};

interface! {
    impl Canvas for CANVAS;

    methods {
        /// Makes a display's canvas blank, or a layer transparent.
        Clear = fn clear();
        /// Replaces everything with `text`, wrapped. What does not fit is cut off.
        Print = fn print(text: &str);
        /// Replaces one row of text.
        SetLine = fn set_line(row: u32, text: &str);
        /// Replaces one row, and scrolls a long text until something else is drawn there.
        ScrollLine = fn scroll_line(row: u32, text: &str);
        /// The same in any font, with the top of the line at `y`. It takes no `width` and no `height`.
        ScrollText = fn scroll_text(y: u32, text: &str, options: &TextOptions);
        /// Draws text with its top left corner at `x` and `y`, and leaves the rest alone.
        DrawText = fn draw_text(x: i32, y: i32, text: &str, options: &TextOptions);
        /// Draws a bar that is filled to `fraction`, from 0 to 1. It is upright if it is taller than wide.
        DrawBar = fn draw_bar(x: i32, y: i32, width: u32, height: u32, fraction: f64);
        /// Fills a rectangle. On a layer, `transparent` erases it.
        Fill = fn fill(x: i32, y: i32, width: u32, height: u32, color: &str);
        /// Draws the outline of a rectangle.
        DrawRect = fn draw_rect(x: i32, y: i32, width: u32, height: u32, color: &str);
        /// Draws a line with both of its ends.
        DrawLine = fn draw_line(x1: i32, y1: i32, x2: i32, y2: i32, color: &str);
        /// Draws a picture from the bytes of its file, such as a PNG or a JPEG.
        DrawImage = fn draw_image(file: &[u8], options: &ImageOptions);
        /// Holds back what is drawn until [`thaw`](Self::thaw), so that it appears at once.
        Freeze = fn freeze(at_most: Duration);
        /// Ends a [`freeze`](Self::freeze).
        Thaw = fn thaw();
    }

    properties in CanvasProperties {
        /// Its width, in cells or pixels.
        Width = width: u32;
        /// Its height, in cells or pixels.
        Height = height: u32;
        /// How many characters of the default font a row holds.
        Columns = columns: u32;
        /// How many rows of the default font it holds.
        Rows = rows: u32;
    }
}
