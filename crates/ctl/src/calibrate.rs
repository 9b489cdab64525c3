//! Shows crosses to touch, and works out the `calibration` that makes the touches land on them.

use std::collections::HashMap;

use lcdd_client::names::interface::{CANVAS, DISPLAY};
use lcdd_draw::canvas::Size;
use lcdd_panel::orientation::turned;
use zbus::{OwnedObjectPath, Variant};

use super::client::{Client, Object};
use super::events::listen;
use super::{Cause, Failure, Result, output, remark};

/// In eighths of the canvas. Three fix the calibration, and the last checks it.
const TARGETS: [(usize, usize); 4] = [(1, 1), (7, 1), (1, 7), (7, 7)];
/// How far off the last touch may be, as a fraction of the panel.
const TOLERANCE: f64 = 0.06;

type Point = (f64, f64);

/// The a, b and c with which a·x + b·y + c gives `wanted` at the first three of `touched`.
fn solve(touched: &[Point], wanted: [f64; 4]) -> [f64; 3] {
    let ((x, y), [u, v]) = (
        touched[0],
        [1, 2].map(|at| (touched[at].0 - touched[0].0, touched[at].1 - touched[0].1, wanted[at] - wanted[0])),
    );
    let area = u.0 * v.1 - v.0 * u.1;
    let (a, b) = ((u.2 * v.1 - v.2 * u.1) / area, (u.0 * v.2 - v.0 * u.2) / area);
    [a, b, wanted[0] - a * x - b * y]
}

pub(super) fn calibrate(client: &Client, display: &Object) -> Result<()> {
    if display.text("Kind") != "pixel" {
        return Err(Failure(
            Cause::Refused,
            format!("{} is not a pixel display, so it has no touch panel", display.name),
        ));
    }
    let size = Size { width: display.number("Width") as usize, height: display.number("Height") as usize };
    let targets = TARGETS.map(|(x, y)| (size.width * x / 8, size.height * y / 8));
    let options = HashMap::from([("owned", Variant::from(true)), ("z", i32::MAX.into())]);
    let layer: OwnedObjectPath =
        client.call(&display.path, DISPLAY, "AddLayer", &("calibration", options))?.body().deserialize()?;
    let show = |index: usize| {
        let (x, y) = (targets[index].0 as i32, targets[index].1 as i32);
        client.call(&layer, CANVAS, "Print", &"")?;
        client.call(&layer, CANVAS, "DrawLine", &(x - 8, y, x + 8, y, "ink"))?;
        client.call(&layer, CANVAS, "DrawLine", &(x, y - 8, x, y + 8, "ink"))?;
        client.flush(display).map(|()| {
            remark(&format!(
                "Touch the middle of the cross, and let go ({} of {}).",
                index + 1,
                targets.len()
            ))
        })
    };
    let mut touched: Vec<Point> = Vec::new();
    listen(
        client,
        Some(&display.name),
        || show(0),
        |name, signal| {
            let touch = signal
                .body()
                .deserialize::<(String, f64, f64)>()
                .ok()
                .filter(|(phase, ..)| name == "RawTouch" && phase == "up");
            let Some((_, x, y)) = touch else { return Ok(true) };
            touched.push((x, y));
            if touched.len() < targets.len() { show(touched.len()).map(|()| true) } else { Ok(false) }
        },
    )?;

    // The calibration belongs to the panel, so it holds for any rotation.
    let turns = display.number("Rotation") / 90;
    let (across, down) = if turns % 2 == 1 { (size.height, size.width) } else { (size.width, size.height) };
    let wanted = targets
        .map(|target| turned(target, size, turns))
        .map(|(x, y)| ((x as f64 + 0.5) / across as f64, (y as f64 + 0.5) / down as f64));
    let rows = [wanted.map(|point| point.0), wanted.map(|point| point.1)]
        .map(|wanted| (solve(&touched, wanted), wanted[3]));
    if !rows
        .iter()
        .all(|([a, b, c], wanted)| (a * touched[3].0 + b * touched[3].1 + c - wanted).abs() <= TOLERANCE)
    {
        return Err(Failure(
            Cause::Refused,
            "the four touches do not fit together; try again, with a stylus".to_owned(),
        ));
    }
    remark(&format!("Put this line under [display.{}], and reload lcdd:", display.name));
    output(format!(
        "calibration = [{}]\n",
        rows.iter()
            .flat_map(|(row, _)| row)
            .map(|number| format!("{number:.4}"))
            .collect::<Vec<_>>()
            .join(", ")
    ))
}
