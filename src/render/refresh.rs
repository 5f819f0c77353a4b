//! Brings the textures that follow the clock or the keyboard up to date, just before a pass needs them.

use super::textures::Slot;
use super::{Inputs, Renderer};
use crate::diagnostic::Diagnostic;
use crate::digest::{Digest, digest};
use crate::picture::{Picture, Texels};
use crate::scene::{Content, Pass, Plan};
use crate::sound::{Analyser, BINS};

impl Renderer {
    pub(super) fn refresh_textures(&mut self, plan: &Plan, pass: &Pass, inputs: &Inputs) -> Result<(), Diagnostic> {
        for &id in pass.reads.iter().chain(&pass.writes) {
            let described = &plan.textures[id];
            let slot = &mut self.textures.slots[id];
            match &described.content {
                Content::Clip { clip, rate, .. } => {
                    let Some(stream) = slot.stream.clone() else { continue };
                    let mut stream = stream.borrow_mut();
                    let wanted = clip.index_at(inputs.seconds, *rate, inputs.fps);
                    let before = stream.shown;
                    let shown = stream.show(wanted, !inputs.is_live || pass.runs_once, &slot.texture);
                    shown.map_err(|cause| Diagnostic::error(&described.span, cause))?;
                    self.awaits_clip |= stream.shown != Some(wanted);
                    if stream.shown != before {
                        (slot.stamp, slot.has_levels) = (digest((described.identity, stream.shown)), false);
                    }
                }
                Content::Keyboard => fill(slot, digest((described.identity, &inputs.keys)), || inputs.keys.rows()),
                Content::Sound(None) => fill(slot, described.identity, || [[0; BINS], [128; BINS]].concat()),
                Content::Sound(Some(track)) => {
                    // In the window too, the spectrum is smoothed at the nominal rate.
                    let frame = (inputs.seconds * inputs.fps + 1e-6) as u64;
                    let analyser = self.analysers.entry(described.identity).or_default();
                    let rows = || {
                        [analyser.spectrum(track, frame, inputs.fps), Analyser::wave(track, frame, inputs.fps)].concat()
                    };
                    fill(slot, digest((described.identity, frame, inputs.fps.to_bits())), rows);
                }
                Content::Zero | Content::Pictures { .. } => {}
            }
        }
        Ok(())
    }
}

/// `rows` gives one byte for each texel, and is not called if the texture already has this stamp.
fn fill(slot: &mut Slot, stamp: Digest, rows: impl FnOnce() -> Vec<u8>) {
    if slot.stamp != stamp {
        let texels = Texels::Bytes(rows().into_iter().flat_map(|red| [red, 0, 0, u8::MAX]).collect());
        slot.texture.upload(&Picture { size: slot.texture.size, texels }, 0, 0);
        (slot.stamp, slot.has_levels) = (stamp, false);
    }
}
