//! The ring of downloads, and the bands that their pixels are gathered into.

use super::Layout;
use super::encoders::Encoders;
use super::tiles::Tile;
use crate::diagnostic::Failure;
use crate::gpu::{Download, Feature, Gpu, Texture};
use std::collections::VecDeque;

/// Enough that the GPU draws one tile and copies another while the CPU takes a third.
const RING_LENGTH: usize = 2;

pub struct Readback {
    gpu: Gpu,
    layout: Layout,
    capacity: usize,
    is_async: bool,
    free: Vec<Download>,
    in_flight: VecDeque<(Download, u64, Tile)>,
    band: Vec<u8>,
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
            free: Vec::new(),
            in_flight: VecDeque::new(),
            band: Vec::new(),
        }
    }

    pub fn start(&mut self, texture: &Texture, frame: u64, tile: Tile, encoders: &mut Encoders) -> Result<(), Failure> {
        // Starting a download blocks on a software renderer, so the oldest is unpacked first, while the new tile is drawn.
        self.gpu.flush();
        if self.in_flight.len() == RING_LENGTH {
            self.take_oldest(encoders)?;
        }
        let mut download =
            self.free.pop().map_or_else(|| Download::new(&self.gpu, self.capacity, self.is_async), Ok)?;
        download.start(texture, tile.kept, self.layout.is_float)?;
        self.in_flight.push_back((download, frame, tile));
        if !self.is_async {
            self.take_oldest(encoders)?;
        }
        Ok(())
    }

    /// False if nothing was in flight.
    pub fn take_oldest(&mut self, encoders: &mut Encoders) -> Result<bool, Failure> {
        let Some((mut download, frame, tile)) = self.in_flight.pop_front() else { return Ok(false) };
        let [width, height] = tile.kept.size;
        if self.band.is_empty() {
            self.band = encoders.buffer(self.layout.row_bytes() * height as usize);
        }
        download.finish(|pixels| self.layout.place(pixels, tile.left, width, &mut self.band))?;
        self.free.push(download);
        if tile.left + width == self.layout.size[0] {
            encoders.send(frame, std::mem::take(&mut self.band))?;
        }
        Ok(true)
    }
}
