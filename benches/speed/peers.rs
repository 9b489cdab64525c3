//! Debian's libswscale and pixman, set up for the same conversions as ours.
#![allow(unsafe_code, reason = "they are C libraries")]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::null_mut;

#[link(name = "swscale")]
#[link(name = "avutil")]
#[link(name = "pixman-1")]
unsafe extern "C" {
    safe fn sws_alloc_context() -> *mut c_void;
    safe fn av_log_set_level(level: c_int);
    fn av_opt_set(context: *mut c_void, name: *const c_char, value: *const c_char, flags: c_int) -> c_int;
    fn sws_init_context(
        context: *mut c_void,
        source_filter: *mut c_void,
        target_filter: *mut c_void,
    ) -> c_int;
    fn sws_scale(
        context: *mut c_void,
        source: *const *const u8,
        source_strides: *const c_int,
        y: c_int,
        height: c_int,
        target: *const *mut u8,
        target_strides: *const c_int,
    ) -> c_int;
    fn pixman_image_create_bits(
        format: u32,
        width: c_int,
        height: c_int,
        bits: *mut u32,
        stride: c_int,
    ) -> *mut c_void;
    fn pixman_image_set_dither(image: *mut c_void, dither: c_int);
    fn pixman_image_composite32(
        operator: c_int,
        source: *mut c_void,
        mask: *mut c_void,
        target: *mut c_void,
        source_x: i32,
        source_y: i32,
        mask_x: i32,
        mask_y: i32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
    );
}

/// Converts 240x64 of `gray` to one bit a pixel.
pub fn swscale(gray: &[u8], dither: &CStr) -> impl FnMut() + use<> {
    const ERRORS_ONLY: c_int = 16;
    av_log_set_level(ERRORS_ONLY);
    let context = sws_alloc_context();
    let options = [
        (c"srcw", c"240"),
        (c"srch", c"64"),
        (c"dstw", c"240"),
        (c"dsth", c"64"),
        (c"src_format", c"gray"),
        (c"dst_format", c"monob"),
        (c"sws_flags", c"neighbor"),
        (c"sws_dither", dither),
    ];
    for (name, value) in options {
        // SAFETY: the context is live, and both strings end in NUL.
        assert_eq!(unsafe { av_opt_set(context, name.as_ptr(), value.as_ptr(), 0) }, 0, "{name:?}");
    }
    // SAFETY: the context is live, and the filters are optional.
    assert!(unsafe { sws_init_context(context, null_mut(), null_mut()) } >= 0);
    let source = [&gray[..240 * 64], &[0; 64]].concat();
    let mut packed = vec![0_u8; 32 * 65];
    move || {
        let from = [source.as_ptr(); 4];
        let to = [packed.as_mut_ptr(); 4];
        // SAFETY: both buffers hold 64 rows of their strides, and the padding that its vector code may touch.
        let rows = unsafe {
            sws_scale(
                context,
                from.as_ptr(),
                [240, 0, 0, 0].as_ptr(),
                0,
                64,
                to.as_ptr(),
                [32, 0, 0, 0].as_ptr(),
            )
        };
        assert_eq!(rows, 64);
    }
}

/// Converts 320x240 of `pixels` to RGB565, and returns the first two rows.
///
/// pixman's shortcut from x8r8g8b8 ignores the dither, so to get one the source has its bytes reversed.
pub fn pixman(pixels: &[u32], dithers: bool) -> impl FnMut() -> [u32; 320] + use<> {
    const X8R8G8B8: u32 = 0x2002_0888;
    const B8G8R8X8: u32 = 0x2008_0888;
    const R5G6B5: u32 = 0x1002_0565;
    const BLUE_NOISE: c_int = 5;
    const SOURCE: c_int = 1;
    let arranged = pixels[..320 * 240].iter().map(|&pixel| if dithers { pixel.swap_bytes() } else { pixel });
    let from = Vec::from_iter(arranged).leak().as_mut_ptr();
    let to = vec![0_u32; 160 * 240].leak().as_mut_ptr();
    let format = if dithers { B8G8R8X8 } else { X8R8G8B8 };
    // SAFETY: both buffers are leaked, and hold 240 rows of their strides.
    let (source, target) = unsafe {
        (
            pixman_image_create_bits(format, 320, 240, from, 1280),
            pixman_image_create_bits(R5G6B5, 320, 240, to, 640),
        )
    };
    assert!(!source.is_null() && !target.is_null());
    // SAFETY: the image is live, and is never freed.
    unsafe { pixman_image_set_dither(target, if dithers { BLUE_NOISE } else { 0 }) };
    // SAFETY: both images are live, the mask is optional, and `to` is longer than what is read of it.
    move || unsafe {
        pixman_image_composite32(SOURCE, source, null_mut(), target, 0, 0, 0, 0, 0, 0, 320, 240);
        to.cast::<[u32; 320]>().read()
    }
}
