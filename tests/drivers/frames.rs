//! After any sequence of frames, the glass equals the last one.

use fastrand::Rng;
use lcdd_rig::wired::*;
use lcdd_sim::Model;
use lcdd_wire::port::{Channel, FramebufferLayout};

#[test]
fn the_glass_equals_the_last_frame_on_every_wiring() {
    for (keys, seed) in every_wiring().zip(0..) {
        let (mut wired, mut random) = (Wired::new(keys, seed), Rng::with_seed(seed));
        for frame in 0..if wired.config.has_cells() {
            400
        } else if COLOR.contains(&keys) {
            20
        } else {
            60
        } {
            wired.scribble(&mut random);
            wired.show();
            assert!(wired.is_right(), "frame {frame} of\n{keys}");
            assert_eq!(wired.show().bytes, 0, "an unchanged frame was sent on\n{keys}");
        }
        wired.assert_no_breach();
        assert_eq!(wired.tally().blanks, 0, "{keys}");
    }
}

#[test]
fn sleep_blanks_the_glass_and_waking_shows_the_newest_frame() {
    for (keys, seed) in every_wiring().zip(0..) {
        let (mut wired, mut random) = (Wired::new(keys, seed), Rng::with_seed(seed));
        let settings = wired.simulator.board().settings();
        wired.driver().controller.sleep().unwrap();
        assert!(wired.tally().blanks > 0, "{keys}");
        (0..5).for_each(|_| wired.scribble(&mut random));
        wired.try_heal().unwrap();
        assert!(wired.is_right(), "{keys}");
        assert_eq!(wired.simulator.board().settings(), settings);
        wired.assert_no_breach();
    }
}

#[test]
fn the_tft_takes_any_depth_channel_order_stride_and_panning() {
    let formats = [
        (2, [(11, 5), (5, 6), (0, 5)]),
        (2, [(0, 5), (5, 6), (11, 5)]),
        (3, [(16, 8), (8, 8), (0, 8)]),
        (3, [(12, 6), (6, 6), (0, 6)]),
        (4, [(0, 8), (8, 8), (16, 8)]),
        (4, [(8, 8), (16, 8), (24, 8)]),
        (4, [(20, 10), (10, 10), (0, 10)]),
    ];
    for (bytes_per_pixel, channels) in formats {
        for (width, height, padding, panned_rows) in [(320, 240, 0, 0), (320, 240, 64, 240), (640, 480, 0, 0)]
        {
            let stride = width * bytes_per_pixel + padding;
            let channels = channels.map(|(offset, length)| Channel { offset, length });
            let layout = FramebufferLayout {
                width,
                height,
                bytes_per_pixel,
                stride,
                origin: panned_rows * stride,
                channels,
            };
            let mut wired = Wired::altered(WINTEK[0], 1, |harness| harness.model = Model::WmF3224v4(layout));
            let mut random = Rng::with_seed(1);
            for _ in 0..4 {
                wired.scribble(&mut random);
                wired.show();
            }
            assert!(wired.is_right(), "{layout:?}");
        }
    }
}
