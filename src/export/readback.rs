//! Downloads tiles while later ones are drawn, and gathers them into bands.

use super::Layout;
use super::bands::Band;
use super::encoders::Encoders;
use super::tiles::Tile;
use crate::diagnostic::Failure;
use crate::gpu::{Download, Feature, Gpu, Pixels, Texture};
use std::collections::VecDeque;

/// Enough that the GPU draws one tile while it copies another.
const MOST_IN_FLIGHT: usize = 2;

pub struct Readback {
    gpu: Gpu,
    layout: Layout,
    capacity: usize,
    is_async: bool,
    in_flight: VecDeque<(Download, u64, Tile)>,
    /// The start of the next band. It goes before the downloads that it borrows from.
    tiles: Vec<Pixels>,
    /// Those that are with an encoder, or back from one. The encoders' queue bounds their number.
    landed: Vec<Download>,
}

impl Readback {
    pub fn new(gpu: &Gpu, layout: Layout, [width, height]: [u32; 2], downloads: u64) -> Self {
        // With nothing to draw meanwhile, a pixel buffer would only be one more thing to set up.
        let is_async = downloads > 1 && gpu.has(Feature::AsyncReadback);
        let capacity = width as usize * height as usize * if layout.is_float { 16 } else { 4 };
        Self {
            gpu: gpu.clone(),
            layout,
            capacity,
            is_async,
            in_flight: VecDeque::new(),
            tiles: Vec::new(),
            landed: Vec::new(),
        }
    }

    pub fn start(&mut self, texture: &Texture, frame: u64, tile: Tile, encoders: &mut Encoders) -> Result<(), Failure> {
        self.gpu.flush();
        if self.in_flight.len() == MOST_IN_FLIGHT {
            // Encoders that start together, while the new tile is drawn, spread evenly over a software renderer's cores.
            while self.take_oldest(encoders)? {}
        }
        encoders.wait_for_room();
        // The one that was used last is the likeliest to be in the cache.
        let mut download = match self.landed.iter().rposition(|download| !download.is_lent()) {
            Some(place) => self.landed.remove(place),
            None => Download::new(&self.gpu, self.capacity, self.is_async)?,
        };
        download.start(texture, tile.kept, self.layout.is_float)?;
        self.in_flight.push_back((download, frame, tile));
        if !self.is_async || encoders.is_one_thread() && self.has_oldest_arrived() {
            self.take_oldest(encoders)?;
        }
        Ok(())
    }

    fn has_oldest_arrived(&self) -> bool {
        self.in_flight.front().is_some_and(|(download, ..)| download.has_arrived())
    }

    /// False if nothing was in flight.
    pub fn take_oldest(&mut self, encoders: &mut Encoders) -> Result<bool, Failure> {
        let Some((mut download, frame, tile)) = self.in_flight.pop_front() else { return Ok(false) };
        self.tiles.push(download.finish()?);
        self.landed.push(download);
        let [width, height] = tile.kept.size;
        if tile.left + width == self.layout.size[0] {
            encoders.send(frame, Band { tiles: std::mem::take(&mut self.tiles), rows: height as usize })?;
        }
        Ok(true)
    }
}
