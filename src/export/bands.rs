//! A picture on its way to an encoder, some rows at a time.

use std::io;
use std::sync::mpsc::{Receiver, Sender};

/// Some whole rows of a picture. Dropping it frees its place in the queue, and hands its memory back.
pub struct Band {
    pub bytes: Vec<u8>,
    pub freed: Sender<Vec<u8>>,
}

impl Drop for Band {
    fn drop(&mut self) {
        // Nobody listens once the job is over.
        let _ = self.freed.send(std::mem::take(&mut self.bytes));
    }
}

/// A frame's bands as they arrive. If the job is abandoned, the last item is an error.
pub struct Bands {
    pub frame: u64,
    pub receiver: Receiver<Band>,
    /// In bytes.
    pub missing: usize,
}

impl Iterator for Bands {
    type Item = io::Result<Band>;

    fn next(&mut self) -> Option<Self::Item> {
        (self.missing > 0).then(|| {
            let band = self.receiver.recv().map_err(|_| io::Error::other("the render did not finish"));
            self.missing = band.as_ref().map_or(0, |band| self.missing - band.bytes.len());
            band
        })
    }
}
