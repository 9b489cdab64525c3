//! What resvg would need to draw an SVG. It sets no limits itself, and a line of SVG can ask for gigabytes.

use lcdd_base::error::{Error, Result};
use lcdd_draw::canvas::Size;
use resvg::tiny_skia::Transform;
use resvg::usvg::filtra_types::Primitive;
use resvg::usvg::{Group, Image, ImageKind, Node, Paint, Pattern};

/// Some seconds of work.
const MOST_PIXELS: f64 = 500e6;
const PIXEL_BYTES: f64 = 4.0;
/// A shape takes about as long as this many pixels, however small it is.
const SHAPE_PIXELS: f64 = 256.0;
/// resvg cuts a filter's region to so many times the picture's width and height.
const FILTER_REACH: f64 = 5.0;

/// The size of a buffer, in pixels. It can be beyond any integer.
#[derive(Clone, Copy)]
struct Buffer {
    width: f64,
    height: f64,
}

impl Buffer {
    fn area(self) -> f64 {
        self.width * self.height
    }
}

/// How often a filter's step reads each pixel.
fn passes(primitive: &Primitive<Group>) -> f64 {
    match primitive {
        Primitive::Turbulence(noise) => 4.0 * f64::from(noise.num_octaves.max(1)),
        Primitive::ConvolveMatrix(matrix) => matrix.kernel.len() as f64,
        _ => 1.0,
    }
}

/// Walks a tree as resvg does. Each method returns the most bytes that are held at once.
struct Walk {
    picture: Buffer,
    /// The pixels that have been worked on so far.
    pixels: f64,
}

impl Walk {
    /// This also ends a walk through patterns within patterns, which would take as long as drawing them.
    fn spend(&mut self, pixels: f64) -> Result<()> {
        self.pixels += pixels;
        if self.pixels <= MOST_PIXELS {
            return Ok(());
        }
        Err(Error::LimitExceeded(format!(
            "the patterns, layers, filters and pictures in the SVG are over the limit of {MOST_PIXELS} pixels"
        )))
    }

    fn children(&mut self, group: &Group, transform: Transform, target: Buffer) -> Result<f64> {
        let mut peak = 0.0_f64;
        for node in group.children() {
            self.spend(SHAPE_PIXELS)?;
            match node {
                Node::Group(group) => peak = peak.max(self.group(group, transform, target)?),
                Node::Text(text) => peak = peak.max(self.group(text.flattened(), transform, target)?),
                Node::Image(image) => peak = peak.max(self.image(image, transform, target)?),
                Node::Path(path) => {
                    for paint in
                        [path.fill().map(|fill| fill.paint()), path.stroke().map(|line| line.paint())]
                    {
                        if let Some(Paint::Pattern(pattern)) = paint {
                            peak = peak.max(self.pattern(pattern, transform)?);
                        }
                    }
                }
            }
        }
        Ok(peak)
    }

    fn pattern(&mut self, pattern: &Pattern, transform: Transform) -> Result<f64> {
        let (across, down) = transform.pre_concat(pattern.transform()).get_scale();
        let (width, height) = (pattern.rect().width() * across, pattern.rect().height() * down);
        let tile = Buffer { width: width.into(), height: height.into() };
        self.spend(tile.area())?;
        Ok(PIXEL_BYTES * tile.area()
            + self.children(pattern.root(), Transform::from_scale(across, down), tile)?)
    }

    fn image(&mut self, image: &Image, transform: Transform, target: Buffer) -> Result<f64> {
        if let ImageKind::SVG(tree) = image.kind() {
            self.spend(target.area())?;
            return Ok(PIXEL_BYTES * target.area() + self.children(tree.root(), transform, target)?);
        }
        let pixels = f64::from(image.size().width()) * f64::from(image.size().height());
        self.spend(pixels)?;
        Ok(2.0 * PIXEL_BYTES * pixels)
    }

    /// A group that is translucent, clipped, masked or filtered is drawn in a layer of its own.
    fn group(&mut self, group: &Group, transform: Transform, target: Buffer) -> Result<f64> {
        let transform = transform.pre_concat(group.transform());
        if !group.should_isolate() {
            return self.children(group, transform, target);
        }
        let Some(bounds) = group.layer_bounding_box().and_then(|bounds| bounds.transform(transform)) else {
            return Ok(0.0);
        };
        let most = match group.filters() {
            [] => target,
            _ => Buffer {
                width: FILTER_REACH * self.picture.width,
                height: FILTER_REACH * self.picture.height,
            },
        };
        let layer = Buffer {
            width: most.width.min(bounds.width().into()),
            height: most.height.min(bounds.height().into()),
        };
        // Each of these takes one more buffer like the layer. Some have content.
        let mut steps: Vec<Option<&Group>> = Vec::new();
        let clips = std::iter::successors(group.clip_path(), |clip| clip.clip_path());
        steps.extend(clips.map(|clip| Some(clip.root())));
        steps.extend(std::iter::successors(group.mask(), |mask| mask.mask()).map(|mask| Some(mask.root())));
        for step in group.filters().iter().flat_map(|filter| filter.nodes()) {
            self.spend(layer.area() * passes(&step.primitive))?;
            steps.push(if let Primitive::Image(content) = &step.primitive { Some(content) } else { None });
        }
        let own_pixels = (1 + steps.len()) as f64 * layer.area();
        self.spend(own_pixels)?;
        let mut peak = self.children(group, transform, layer)?;
        for content in steps.into_iter().flatten() {
            peak = peak.max(self.children(content, transform, layer)?);
        }
        Ok(PIXEL_BYTES * own_pixels + peak)
    }
}

/// The memory for drawing `root` on a picture of `size`. What would take too long is refused.
pub(super) fn bytes_needed(root: &Group, transform: Transform, size: Size) -> Result<u64> {
    let picture = Buffer { width: size.width as f64, height: size.height as f64 };
    let within = Walk { picture, pixels: 0.0 }.children(root, transform, picture)?;
    Ok((2.0 * PIXEL_BYTES * picture.area() + within) as u64)
}
