//! The spectrum and wave of a sound, as a Web Audio `AnalyserNode` with its default settings gives them.

use super::{Track, position_at};
use std::collections::HashMap;
use std::f64::consts::TAU;
use std::sync::LazyLock;

/// The lowest of the spectrum's bins, and the first of the wave's samples, that a shader is given.
pub const BINS: usize = 512;
const WINDOW: usize = 2048;
const SMOOTHING: f64 = 0.8;
/// An older frame's share is far too small to change a byte. So any frame can be had alone, and always comes out alike.
const FRAMES_REMEMBERED: u64 = 96;
const QUIETEST_DECIBELS: f64 = -100.0;
const LOUDEST_DECIBELS: f64 = -30.0;

static BLACKMAN: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let weight = |turn: f64| 0.42 - 0.5 * turn.cos() + 0.08 * (2.0 * turn).cos();
    (0..WINDOW).map(|index| weight(TAU * index as f64 / WINDOW as f64) as f32).collect()
});

/// Which of a sound's two channels is heard.
#[derive(Clone, Copy)]
pub enum Side {
    Both,
    Left,
    Right,
}

/// For one side of one track. It only saves work: what it gives depends on nothing that it was asked before.
#[derive(Default)]
pub struct Analyser {
    /// By the position at which each window ends.
    magnitudes: HashMap<u64, Vec<f32>>,
}

impl Analyser {
    /// One byte for each bin, from the lowest.
    pub fn spectrum(&mut self, track: &Track, side: Side, frame: u64, fps: f64) -> Vec<u8> {
        let frames = frame.saturating_sub(FRAMES_REMEMBERED)..=frame;
        let ends: Vec<u64> = frames.map(|frame| position_at(frame as f64 / fps)).collect();
        self.magnitudes.retain(|end, _| ends.binary_search(end).is_ok());
        let mut smoothed = vec![0.0; BINS];
        for end in ends {
            let magnitudes = self.magnitudes.entry(end).or_insert_with(|| magnitudes(track, side, end));
            for (old, &new) in smoothed.iter_mut().zip(&*magnitudes) {
                *old = SMOOTHING * *old + (1.0 - SMOOTHING) * f64::from(new);
            }
        }
        let share =
            |magnitude: f64| (20.0 * magnitude.log10() - QUIETEST_DECIBELS) / (LOUDEST_DECIBELS - QUIETEST_DECIBELS);
        smoothed.into_iter().map(|magnitude| (255.0 * share(magnitude)) as u8).collect()
    }

    /// 128 is silence.
    pub fn wave(track: &Track, side: Side, frame: u64, fps: f64) -> Vec<u8> {
        let levels = window(track, side, position_at(frame as f64 / fps));
        levels[..BINS].iter().map(|level| (128.0 * (1.0 + level)) as u8).collect()
    }
}

/// The samples before `end`, in one channel. Before the start there is silence.
fn window(track: &Track, side: Side, end: u64) -> [f32; WINDOW] {
    std::array::from_fn(|index| {
        let [left, right] = end.checked_sub((WINDOW - index) as u64).map_or([0; 2], |position| track.at(position));
        let [one, other] = match side {
            Side::Both => [left, right],
            Side::Left => [left; 2],
            Side::Right => [right; 2],
        };
        (f32::from(one) + f32::from(other)) / 65_536.0
    })
}

fn magnitudes(track: &Track, side: Side, end: u64) -> Vec<f32> {
    let mut levels = window(track, side, end);
    for (level, weight) in levels.iter_mut().zip(&*BLACKMAN) {
        *level *= weight;
    }
    let bins = microfft::real::rfft_2048(&mut levels);
    // The highest frequency is packed in there.
    bins[0].im = 0.0;
    bins[..BINS].iter().map(|bin| bin.norm_sqr().sqrt() / WINDOW as f32).collect()
}
