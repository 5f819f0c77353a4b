//! The moments at which a video's picture may change.
//!
//! They come from its packets, and packets are not frames: some are cut, hidden, half a frame or out of order. So
//! nothing is counted. The decoder says when each frame shows, and a moment that gets no frame keeps the one before.

use super::packets::{Packet, Packets};
use std::ops::Range;

/// Times closer than this, in seconds, differ only by rounding.
const ROUNDING: f64 = 1e-5;

#[derive(Debug, PartialEq)]
pub struct Timeline {
    /// Where the clip starts on ffmpeg's clock.
    origin: f64,
    /// In seconds, rising from zero. Never empty.
    starts: Vec<f64>,
    duration: f64,
}

impl Timeline {
    /// `origin` is the time of the first frame that the decoder gives.
    pub fn new(packets: &Packets, origin: f64) -> Self {
        let kept: Vec<&Packet> = packets.list.iter().filter(|packet| !packet.is_discarded()).collect();
        let mut slots = as_stated(&kept).unwrap_or_else(|| from_decoding_times(&kept, origin));
        slots.sort_by(|a, b| a.start.total_cmp(&b.start));
        slots.retain(|slot| slot.start > origin - ROUNDING);
        let mut times: Vec<f64> = slots.iter().map(|slot| slot.start).collect();
        if times.first().is_none_or(|&first| first > origin + ROUNDING) {
            times.insert(0, origin);
        }
        // A hidden VP8 frame has a packet of its own, at its neighbour's time or a millisecond from it.
        let same_moment = if packets.codec == "vp8" { 1.5e-3 } else { ROUNDING };
        times.dedup_by(|later, earlier| *later - *earlier < same_moment);

        let first = times[0];
        let last = times[times.len() - 1];
        let end = slots.iter().map(|slot| slot.start + slot.length).fold(last, f64::max);
        // The last frame's length is rounded or missing, so the mean spacing is the better guess for a steady clip.
        let spacing = (last - first) / (times.len() - 1).max(1) as f64;
        let is_steady = times.windows(2).all(|pair| (pair[1] - pair[0] - spacing).abs() < spacing / 4.0);
        let is_stated = end - last > 1.5 * spacing || !is_steady && end - last > ROUNDING;
        let tail = if is_stated { end - last } else { spacing };
        let starts = times.iter().map(|time| time - first).collect();
        Self { origin: first, starts, duration: (last - first + tail).max(1e-3) }
    }

    pub fn length(&self) -> usize {
        self.starts.len()
    }

    pub fn seconds(&self) -> f64 {
        self.duration
    }

    /// The moment in force at `time`, looping.
    pub fn index_at(&self, time: f64) -> usize {
        // Some containers round times to the millisecond.
        let time = (time + 6e-4).rem_euclid(self.duration);
        self.starts.partition_point(|&start| start <= time).saturating_sub(1)
    }

    /// The times, on ffmpeg's clock, that are nearer to moment `index` than to any other.
    pub fn around(&self, index: usize) -> Range<f64> {
        let halfway_to = |other: &f64| self.origin + self.starts[index].midpoint(*other);
        let from = self.starts[..index].last().map_or(f64::NEG_INFINITY, halfway_to);
        let to = self.starts.get(index + 1).map_or(f64::INFINITY, halfway_to);
        from..to
    }
}

/// When a packet's frame would show, if it has one.
#[derive(Clone, Copy)]
struct Slot {
    start: f64,
    length: f64,
}

/// None unless every packet says when it shows.
fn as_stated(packets: &[&Packet]) -> Option<Vec<Slot>> {
    packets.iter().map(|packet| Some(Slot { start: packet.shown_at?, length: packet.length })).collect()
}

/// Does as ffmpeg does, which gives a frame the time of the packet that brings it out of the decoder.
fn from_decoding_times(packets: &[&Packet], origin: f64) -> Vec<Slot> {
    let first_key = packets.iter().position(|packet| packet.is_key()).unwrap_or(0);
    let to_slot = |packet: &&Packet| Some(Slot { start: packet.decoded_at?, length: packet.length });
    let mut slots: Vec<Slot> = packets[first_key..].iter().filter_map(to_slot).collect();
    let (Some(&first), Some(&last)) = (slots.first(), slots.last()) else { return slots };
    match slots.iter().position(|slot| (slot.start - origin).abs() < ROUNDING) {
        // A decoder that reorders runs some packets behind, and gives as many frames after the last.
        Some(delay) => {
            let spacing = (last.start - first.start) / (slots.len() - 1).max(1) as f64;
            let length = if last.length > 0.0 { last.length } else { spacing };
            slots.extend((1..=delay).map(|frame| Slot { start: last.start + frame as f64 * length, length }));
        }
        // A bare stream has no clock, and ffmpeg makes up one for its packets and another for its frames.
        None => slots.iter_mut().for_each(|slot| slot.start += origin - first.start),
    }
    slots
}
