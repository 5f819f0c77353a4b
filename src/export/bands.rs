//! A picture on its way to an encoder, as the tiles that were read back, and the rows that the encoder makes of them.

use super::Layout;
use crate::gpu::Pixels;
use std::io::{self, Write};
use std::sync::mpsc::{Receiver, Sender};

/// Rows that are converted together stay in the cache until they are written.
const BATCH_BYTES: usize = 256 << 10;

/// Tiles of one height, which side by side make whole rows.
pub struct Band {
    pub tiles: Vec<Pixels>,
    pub rows: usize,
}

/// A band that holds a place in the queue.
pub struct Queued {
    pub band: Band,
    pub freed: Sender<()>,
}

impl Drop for Queued {
    fn drop(&mut self) {
        // Whoever hears of the free place will look for free downloads.
        self.band.tiles.clear();
        // Nobody listens once the job is over.
        let _ = self.freed.send(());
    }
}

/// A frame's rows from the top, as its bands arrive. If the job is abandoned, reading fails.
pub struct Rows {
    pub frame: u64,
    pub layout: Layout,
    bands: Receiver<Queued>,
    /// With the number of its rows that are still to be read.
    current: Option<(Queued, usize)>,
}

impl Rows {
    pub fn new(frame: u64, layout: Layout, bands: Receiver<Queued>) -> Self {
        Self { frame, layout, bands, current: None }
    }

    /// Fills `row` with the next one.
    pub fn read(&mut self, mut row: &mut [u8]) -> io::Result<()> {
        let (queued, rows_left) = match &mut self.current {
            Some(current) => current,
            None => {
                let queued = self.bands.recv().map_err(|_| io::Error::other("the render did not finish"))?;
                let rows = queued.band.rows;
                self.current.insert((queued, rows))
            }
        };
        *rows_left -= 1;
        for tile in queued.band.tiles.iter().map(Pixels::bytes) {
            let length = tile.len() / queued.band.rows;
            let filled = self.layout.convert(&tile[*rows_left * length..][..length], row);
            row = &mut row[filled..];
        }
        if *rows_left == 0 {
            self.current = None;
        }
        Ok(())
    }

    /// Lends all the rows, some at a time.
    pub fn for_each_batch(mut self, mut take: impl FnMut(&mut [u8]) -> io::Result<()>) -> io::Result<()> {
        let row_bytes = self.layout.row_bytes();
        let mut rows_left = self.layout.rows();
        let mut batch = vec![0; (BATCH_BYTES / row_bytes).clamp(1, rows_left) * row_bytes];
        while rows_left > 0 {
            batch.truncate(rows_left * row_bytes);
            batch.chunks_exact_mut(row_bytes).try_for_each(|row| self.read(row))?;
            take(&mut batch)?;
            rows_left -= batch.len() / row_bytes;
        }
        Ok(())
    }

    pub fn write_to(self, output: &mut impl Write) -> io::Result<()> {
        self.for_each_batch(|batch| output.write_all(batch))
    }
}
