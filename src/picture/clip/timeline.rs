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
        let all_say_when = kept.iter().all(|packet| packet.shown_at.is_some());
        let time_of = |packet: &Packet| if all_say_when { packet.shown_at } else { packet.decoded_at };
        let mut times: Vec<f64> = kept.iter().filter_map(|packet| time_of(packet)).collect();
        times.sort_by(f64::total_cmp);
        times.retain(|&time| time > origin - ROUNDING);
        if times.first().is_none_or(|&first| first > origin + ROUNDING) {
            times.insert(0, origin);
        }
        // A hidden VP8 frame has a packet of its own, at its neighbour's time or a millisecond from it.
        let same_moment = if packets.codec == "vp8" { 1.5e-3 } else { ROUNDING };
        times.dedup_by(|later, earlier| *later - *earlier < same_moment);

        let first = times[0];
        let last = times[times.len() - 1];
        let ends = kept.iter().filter_map(|packet| Some(time_of(packet)? + packet.length));
        let last_length = ends.fold(last, f64::max) - last;
        // The last frame's length is rounded or missing, so the mean spacing is the better guess for a steady clip.
        let spacing = (last - first) / (times.len() - 1).max(1) as f64;
        let tail = if last_length > 1.5 * spacing { last_length } else { spacing };

        if !all_say_when {
            // A decoder that reorders runs some packets behind, and gives as many frames after the last packet.
            let decodable = kept.iter().skip_while(|packet| !packet.is_key());
            let delay = decodable.filter_map(|packet| time_of(packet)).filter(|&time| time < origin - ROUNDING).count();
            let step = if last_length > ROUNDING { last_length } else { spacing.max(1e-3) };
            times.extend((1..=delay).map(|frame| last + frame as f64 * step));
        }
        let starts: Vec<f64> = times.iter().map(|time| time - first).collect();
        let duration = (starts[starts.len() - 1] + tail).max(1e-3);
        Self { origin: first, starts, duration }
    }

    pub fn length(&self) -> usize {
        self.starts.len()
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
