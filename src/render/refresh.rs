//! Brings the textures that follow the clock or the keyboard up to date, just before a pass needs them.

use super::textures::Slot;
use super::{Inputs, Renderer};
use crate::base::digest::{Digest, digest};
use crate::diagnostic::Diagnostic;
use crate::picture::{Picture, Texels};
use crate::scene::{Content, Pass, Plan};
use crate::script::{SoundRows, SoundView};
use crate::sound::{Analyser, BINS, Side, Track};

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
                Content::Sound(track, rows) => {
                    // In the window too, the spectrum is smoothed at the nominal rate.
                    let frame = if track.is_some() { (inputs.seconds * inputs.fps + 1e-6) as u64 } else { 0 };
                    let analysers = self.analysers.entry(described.identity).or_default();
                    let rows = || sound_rows(analysers, track.as_deref(), *rows, frame, inputs.fps);
                    fill(slot, digest((described.identity, frame, inputs.fps.to_bits())), rows);
                }
                Content::Zero | Content::Pictures { .. } => {}
            }
        }
        Ok(())
    }
}

fn sound_rows(analysers: &mut [Analyser; 2], track: Option<&Track>, rows: SoundRows, frame: u64, fps: f64) -> Vec<u8> {
    let both = [(SoundView::Spectrum, Side::Both), (SoundView::Wave, Side::Both)];
    let contents = rows.only.map_or(both, |view| [(view, Side::Left), (view, Side::Right)]);
    let row = |((view, side), analyser): ((SoundView, Side), &mut Analyser)| {
        let bytes = match (view, track) {
            (SoundView::Spectrum, None) => vec![0; BINS],
            (SoundView::Wave, None) => vec![128; BINS],
            (SoundView::Spectrum, Some(track)) => analyser.spectrum(track, side, frame, fps),
            (SoundView::Wave, Some(track)) => Analyser::wave(track, side, frame, fps),
        };
        to_width(&bytes, rows.width as usize)
    };
    contents.into_iter().zip(analysers).flat_map(row).collect()
}

/// Each new byte is the mean of those that it covers.
fn to_width(bytes: &[u8], width: usize) -> Vec<u8> {
    let mean = |place: usize| {
        let start = place * bytes.len() / width;
        let covered = &bytes[start..((place + 1) * bytes.len() / width).max(start + 1)];
        (covered.iter().map(|&byte| usize::from(byte)).sum::<usize>() / covered.len()) as u8
    };
    (0..width).map(mean).collect()
}

/// `rows` gives one byte for all the channels of each texel, and is not called if the texture already has this stamp.
fn fill(slot: &mut Slot, stamp: Digest, rows: impl FnOnce() -> Vec<u8>) {
    if slot.stamp != stamp {
        let texels = Texels::Bytes(rows().into_iter().flat_map(|byte| [byte; 4]).collect());
        slot.texture.upload(&Picture { size: slot.texture.size, texels }, 0, 0);
        (slot.stamp, slot.has_levels) = (stamp, false);
    }
}
