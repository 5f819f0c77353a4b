//! The way back from a frame that is partly drawn, so that a simulation takes each step whole or not at all.
//!
//! Only what holds history is copied. Any other target is drawn again anyway, as its stamp no longer matches.

use super::Renderer;
use super::visit::Mode;
use crate::base::digest::Digest;
use crate::scene::{Pass, Store};
use std::rc::Rc;

#[derive(Default)]
pub struct Undo {
    pub keeps_copies: bool,
    /// The keys of the `Once` blocks that the frame runs.
    pub blocks: Vec<Digest>,
    saved: Vec<Saved>,
    /// History has been written with no copy kept.
    is_lost: bool,
}

struct Saved {
    store: Store,
    stamp: Digest,
    /// It is put back even if the frame is finished.
    is_on_loan: bool,
}

impl Undo {
    pub fn is_possible(&self) -> bool {
        !self.is_lost
    }
}

impl Renderer {
    /// To be called before a pass writes anything.
    pub(super) fn save_history(&mut self, pass: &Pass, mode: Mode, undo: &mut Undo) -> Result<(), String> {
        // A redraw cannot leave out a pass on the screen, but must not keep what that stores in images and buffers.
        let is_on_loan = mode == Mode::Redraw && pass.is_on_screen();
        let plan = self.plan.clone();
        let textures = pass.writes.iter().filter(|&&id| plan.textures[id].holds_history).map(|&id| Store::Texture(id));
        let buffers =
            pass.buffers_written.iter().filter(|&&id| plan.buffers[id].holds_history).map(|&id| Store::Buffer(id));
        for store in textures.chain(buffers) {
            if undo.saved.iter().any(|saved| saved.store == store) {
                continue;
            } else if !is_on_loan && (!undo.keeps_copies || undo.is_lost) {
                undo.is_lost = true;
                continue;
            }
            match self.back_up(store) {
                Ok(stamp) => undo.saved.push(Saved { store, stamp, is_on_loan }),
                Err(cause) if is_on_loan => return Err(cause),
                // With no memory for a copy, the frame is simply finished.
                Err(_) => undo.is_lost = true,
            }
        }
        Ok(())
    }

    /// Returns the stamp of what it copied.
    fn back_up(&mut self, store: Store) -> Result<Digest, String> {
        match store {
            Store::Texture(id) => {
                let slot = &mut self.textures.slots[id];
                let backup = slot.backup.clone().map_or_else(|| slot.texture.twin().map(Rc::new), Ok)?;
                slot.backup.insert(backup).copy_overlap(&slot.texture).map(|()| slot.stamp)
            }
            Store::Buffer(id) => {
                let slot = &mut self.buffers[id];
                match &slot.backup {
                    Some(backup) => backup.copy_from(&slot.buffer),
                    None => slot.backup = Some(Rc::new(slot.buffer.duplicate()?)),
                }
                Ok(slot.stamp)
            }
        }
    }

    pub(super) fn commit(&mut self, undo: Undo) {
        for saved in undo.saved.iter().filter(|saved| saved.is_on_loan) {
            self.restore(saved);
        }
        if let Some(probe) = &mut self.probe {
            probe.keep_latest();
        }
        if let Some(sampler) = &mut self.sampler {
            sampler.keep_latest();
        }
    }

    pub(super) fn roll_back(&mut self, undo: Undo) {
        for saved in &undo.saved {
            self.restore(saved);
        }
        for key in &undo.blocks {
            self.done.remove(key);
        }
        if let Some(probe) = &mut self.probe {
            probe.forget_latest();
        }
        if let Some(sampler) = &mut self.sampler {
            sampler.forget_latest();
        }
    }

    fn restore(&mut self, saved: &Saved) {
        match saved.store {
            Store::Texture(id) => {
                let slot = &mut self.textures.slots[id];
                let Some(backup) = &mut slot.backup else { return };
                std::mem::swap(backup, &mut slot.texture);
                slot.stamp = saved.stamp;
                slot.depth_stamp = 0;
                slot.has_levels = false;
            }
            Store::Buffer(id) => {
                let slot = &mut self.buffers[id];
                let Some(backup) = &mut slot.backup else { return };
                std::mem::swap(backup, &mut slot.buffer);
                slot.stamp = saved.stamp;
            }
        }
    }
}
