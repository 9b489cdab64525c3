//! Adding, placing and removing the layers of a scene.

use std::os::fd::OwnedFd;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_base::error::{Error, Result};
use lcdd_base::limits;
use lcdd_draw::canvas::{Canvas, Patch};

use super::layer::{Layer, LayerSpec, Level, Placement, Role};
use super::{LayerNews, Scene};

impl Scene {
    /// Refuses a layer from `maker` that is past a limit. Only the layers of clients count.
    fn check_room(&self, new: &LayerSpec, maker: &str) -> Result<()> {
        limits::LAYER_SIDE.check(new.size.width.max(new.size.height))?;
        let (mut of_maker, mut of_all, mut bytes) = (0_usize, 0_usize, 0_usize);
        for spec in self.layers.iter().map(|layer| &layer.spec).chain([new]) {
            if let Role::Client(layer) = &spec.role {
                of_maker += usize::from(layer.maker == maker);
                of_all += 1;
                bytes += 4 * spec.size.area();
            }
        }
        limits::LAYERS_PER_CLIENT.check(of_maker)?;
        limits::LAYERS.check(of_all)?;
        limits::LAYER_BYTES.check(bytes)
    }

    /// Returns its index.
    fn push_layer(&mut self, spec: LayerSpec) -> usize {
        match &spec.role {
            Role::Client(layer) => self.news.push(LayerNews::Added(layer.name.clone())),
            Role::Daemon(Level::Message | Level::Dialog) => self.news.push(LayerNews::Message),
            Role::Daemon(_) => {}
        }
        self.layers.push(Layer::new(spec, self.base.canvas.format.with_transparency()));
        self.layers.len() - 1
    }

    /// Adds a transparent layer.
    pub fn add_layer(&mut self, spec: LayerSpec) -> Result<()> {
        if let Role::Client(layer) = &spec.role {
            if self.index(&layer.name).is_ok() {
                return Err(Error::InvalidArgument(format!(
                    "a layer called \"{}\" exists; remove it, or choose another name",
                    layer.name
                )));
            }
            self.check_room(&spec, &layer.maker)?;
        }
        self.push_layer(spec);
        Ok(())
    }

    /// The buffer that `client` has on the layer called `name`. A new one that is opaque starts on `paper`.
    pub fn open_buffer(&mut self, name: &str, client: &str, paper: u32) -> Result<OwnedFd> {
        let index = self.index(name)?;
        let wanted = &self.layers[index];
        if wanted.buffer_owners().all(|owner| owner != client) {
            let mut sizes = vec![wanted.buffer_bytes()];
            for layer in &self.layers {
                sizes.extend(layer.buffer_owners().map(|_| layer.buffer_bytes()));
            }
            limits::BUFFERS.check(sizes.len())?;
            limits::BUFFER_BYTES.check(sizes.iter().sum::<usize>())?;
        }
        self.layers[index].open_buffer(client, paper)
    }

    /// Moves, raises, hides or shows a layer.
    pub fn place_layer(&mut self, name: &str, placement: Placement) -> Result<()> {
        let index = self.index(name)?;
        self.mark_whole(Some(index));
        self.layers[index].spec.placement = placement;
        self.mark_whole(Some(index));
        Ok(())
    }

    /// Removes the layers that are `unwanted`.
    pub fn remove_layers(&mut self, unwanted: impl Fn(&LayerSpec) -> bool) {
        while let Some(index) = self.layers.iter().position(|layer| unwanted(&layer.spec)) {
            self.mark_whole(Some(index));
            match self.layers.remove(index).spec.role {
                Role::Client(layer) => self.news.push(LayerNews::Removed(layer.name)),
                Role::Daemon(Level::Message | Level::Dialog) => self.news.push(LayerNews::Message),
                Role::Daemon(_) => {}
            }
        }
    }

    /// What has come or gone since the last call, in order.
    pub fn take_news(&mut self) -> Vec<LayerNews> {
        std::mem::take(&mut self.news)
    }

    /// Lets go of all that a client held. True if the display has something to do about it.
    pub fn forget(&mut self, client: &str) -> bool {
        self.remove_layers(
            |spec| matches!(&spec.role, Role::Client(layer) if layer.is_owned && layer.maker == client),
        );
        for layer in &mut self.layers {
            layer.close_buffer_of(client);
        }
        let mut had_freeze = false;
        for index in self.indices() {
            had_freeze |= self.live_canvas_at(index).forget(client);
        }
        had_freeze || !self.changed.is_empty()
    }

    /// Whether the daemon has a layer at `level`.
    pub fn is_showing(&self, level: Level) -> bool {
        self.index_of_level(level).is_some()
    }

    /// What the daemon has drawn at `level`, or with no layer there, the base canvas.
    pub fn canvas_or_base(&self, level: Level) -> Arc<Canvas> {
        let live_canvas =
            self.index_of_level(level).map_or(&self.base, |index| &self.layers[index].live_canvas);
        Arc::clone(live_canvas.visible())
    }

    /// Draws on the daemon's layer at `level`. If there is none, it starts transparent.
    pub fn show(&mut self, level: Level, patches: &[Patch]) {
        let index = match self.index_of_level(level) {
            Some(index) => index,
            None => self.push_layer(LayerSpec::new(Role::Daemon(level), self.base.canvas.size)),
        };
        for patch in patches {
            self.apply(Some(index), patch);
        }
    }

    /// Removes the daemon's layers at `levels`.
    pub fn hide(&mut self, levels: &[Level]) {
        self.remove_layers(|spec| matches!(spec.role, Role::Daemon(level) if levels.contains(&level)));
    }

    /// Shows `patch` above everything but a dialog for `duration`, in place of any earlier message.
    pub fn notify(&mut self, patch: Option<&Patch>, duration: Duration) {
        self.hide(&[Level::Message]);
        if let Some(patch) = patch {
            let spec = LayerSpec::new(Role::Daemon(Level::Message), self.base.canvas.size);
            let index = self.push_layer(LayerSpec { expires: Instant::now().checked_add(duration), ..spec });
            self.apply(Some(index), patch);
        }
    }
}
