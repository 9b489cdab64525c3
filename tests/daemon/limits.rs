//! Past a limit the refusal names it, and extreme numbers harm nothing.

use lcdd_rig::*;

/// A picture that claims this size, and has next to no bytes.
fn claiming(width: u32, height: u32, brightest: u32) -> Vec<u8> {
    format!("P6 {width} {height} {brightest} xyz").into_bytes()
}

#[test]
fn pictures_are_refused_or_drawn_within_a_memory_cap() {
    let mut rig = Rig::prepare(&[TFT]);
    let lcdd = rig.lcdd();
    // Half of a Pi Zero.
    rig.launch(
        rig.command("prlimit")
            .arg("--data=268435456")
            .arg(lcdd_path())
            .args(lcdd.get_args())
            .arg("--simulate"),
    );
    for (file, options, limit) in [
        (vec![0; (24 << 20) + 1], options!(), "bytes in a picture file"),
        (claiming(60_000, 60_000, 255), options!(), "pixels in a picture"),
        (claiming(5600, 5600, 65_535), options!(), "bytes of memory"),
        (claiming(1, 1, 255), options!(width = u32::MAX), "width or height"),
    ] {
        rig.refusal("tft", "Canvas.DrawImage", &(file, options)).is("LimitExceeded", limit);
    }
    let (resident, largest) =
        (rig.figure("VmRSS"), rig.shell("convert -size 6400x4800 xc:white jpg:-").bytes);
    std::thread::scope(|scope| {
        for client in [(); 4].map(|()| rig.connect()) {
            let largest = &largest;
            scope.spawn(move || drop(client.call("tft", "Canvas.DrawImage", &(largest, options!()))));
        }
    });
    assert_eq!(rig.picture("tft").count(WHITE), 320 * 240);
    eventually(|| rig.figure("VmRSS") < resident + 8000);
}

#[test]
fn text_fonts_freezes_and_layers_have_limits() {
    let rig = Rig::start(&[GRAY]);
    let over = |refusal: Refusal, limit| refusal.is("LimitExceeded", limit);
    over(rig.refusal("gray", "Canvas.Print", &"x".repeat(16_385)), "16384 bytes of text");
    over(rig.refusal("gray", "Canvas.ScrollLine", &(0_u32, "x".repeat(2049))), "2048 bytes");
    over(
        rig.refusal("gray", "Canvas.DrawText", &(0, 0, "x", options!(size = 513))),
        "512 pixels of font size",
    );
    over(rig.refusal("gray", "Canvas.Freeze", &u32::MAX), "10000 milliseconds");
    over(
        rig.refusal("gray", "Display.AddLayer", &("wide", options!(width = u32::MAX))),
        "2048 for a layer's width",
    );
    let large =
        |name| rig.try_call("gray", "Display.AddLayer", &(name, options!(width = 2048, height = 2048)));
    over(["a", "b", "c"].into_iter().find_map(|name| large(name).err()).unwrap(), "bytes in the layers");
    ["gray/a", "gray/b"].iter().for_each(|layer| drop(rig.call(layer, "Layer.Remove", &())));
    let mut count = 0;
    for limit in ["64 layers from one client"; 4].into_iter().chain(["256 layers on a display"]) {
        let client = rig.connect();
        let add = |_| {
            count += 1;
            client
                .try_call("gray", "Display.AddLayer", &(format!("l{count}"), options!(width = 1, height = 1)))
                .err()
        };
        over((0..65).find_map(add).unwrap(), limit);
    }
    assert_eq!((rig.objects().len(), rig.picture("gray").count(WHITE)), (257, 240 * 64));
}

#[test]
fn extreme_numbers_are_clipped_or_refused() {
    let (rig, dot) = (Rig::start(&[SMALL, GRAY]), Picture::scene(3, 3, 1).png());
    for display in ["small", "gray"] {
        rig.call(display, "Display.AddLayer", &("far", options!(x = i32::MAX, y = i32::MIN, z = i32::MIN)));
        for (place, size) in
            [i32::MIN, -1, i32::MAX].into_iter().flat_map(|place| [0, 1, u32::MAX].map(|size| (place, size)))
        {
            for target in [display, &format!("{display}/far")] {
                rig.call(target, "Canvas.DrawRect", &(place, place, size, size, "ink"));
                rig.call(target, "Canvas.DrawLine", &(place, i32::MIN, i32::MAX, place, "ink"));
                rig.call(target, "Canvas.DrawBar", &(place, place, size, u32::MAX, 1e300));
                rig.call(
                    target,
                    "Canvas.DrawText",
                    &(place, place, "a b", options!(width = size, align = "right", size = 512)),
                );
                rig.call(
                    target,
                    "Canvas.DrawImage",
                    &(&dot, options!(x = place, y = place, width = size.min(9))),
                );
            }
        }
        rig.refusal(display, "Canvas.DrawBar", &(0, 0, 1_u32, 1_u32, f64::NAN)).is("InvalidArgument", "NaN");
        rig.refusal(display, "Canvas.SetLine", &(u32::MAX, "")).is("InvalidArgument", "no row");
        rig.call(display, "Display.Notify", &("", u32::MAX));
        rig.fill(display, (i32::MIN, i32::MIN, u32::MAX, u32::MAX), "ink");
    }
    assert_eq!((rig.text("small").concat(), rig.picture("gray").count(BLACK)), ("█".repeat(16), 240 * 64));
}
