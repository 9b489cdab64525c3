//! Shows crosses to touch, and works out the `calibration` that makes the touches land on them.

use lcdd_client::blocking::Events;
use lcdd_client::{DisplayEvent, Kind, LayerOptions, Phase};
use lcdd_draw::canvas::Size;
use lcdd_panel::orientation::turned;

use super::events::bus_has_gone;
use super::target::Target;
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

/// Where the next touch ends, as the device gives it.
fn next_lift(events: &mut Events<DisplayEvent>) -> Result<Point> {
    for event in events {
        if let DisplayEvent::RawTouch { phase: Phase::Up, x, y } = event {
            return Ok((x, y));
        }
    }
    Err(bus_has_gone())
}

pub(super) fn calibrate(target: &Target) -> Result<()> {
    let display = &target.listed.display;
    if target.layer.is_some() || display.properties.kind != Kind::Pixel {
        return Err(Failure(
            Cause::Refused,
            format!("{} is not a pixel display, so it has no touch panel", target.listed.name()),
        ));
    }
    let size = Size { width: display.canvas.width as usize, height: display.canvas.height as usize };
    let targets = TARGETS.map(|(x, y)| (size.width * x / 8, size.height * y / 8));
    let layer = target.display.add_layer("calibration", &LayerOptions::new().owned(true).z(i32::MAX))?;
    let mut events = target.display.events()?;
    let mut touched: Vec<Point> = Vec::new();
    for (x, y) in targets {
        let (x, y) = (x as i32, y as i32);
        layer.print("")?;
        layer.draw_line(x - 8, y, x + 8, y, "ink")?;
        layer.draw_line(x, y - 8, x, y + 8, "ink")?;
        target.display.flush()?;
        remark(&format!(
            "Touch the middle of the cross, and let go ({} of {}).",
            touched.len() + 1,
            targets.len()
        ));
        touched.push(next_lift(&mut events)?);
    }

    // The calibration belongs to the panel, so it holds for any rotation.
    let turns = display.properties.rotation / 90;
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
