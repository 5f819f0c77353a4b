//! What ffmpeg can tell of a video without decoding it, which is quick however long the video is.

use super::recognise::doubtful_container;
use crate::picture::ffmpeg::{Ffmpeg, read_local_file};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

#[derive(Debug, Default)]
pub struct Packets {
    pub codec: String,
    /// The width of a pixel over its height, or zero if the file does not say.
    pub pixel_aspect: f64,
    /// In the order of decoding.
    pub list: Vec<Packet>,
}

/// Times are in seconds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Packet {
    pub decoded_at: Option<f64>,
    /// AVI, program streams and bare streams leave this to the decoder.
    pub shown_at: Option<f64>,
    pub length: f64,
    pub has_side_data: bool,
    flags: u32,
}

impl Packet {
    pub fn is_key(&self) -> bool {
        self.flags & 1 != 0
    }

    fn is_corrupt(&self) -> bool {
        self.flags & 2 != 0
    }

    /// An edit list has cut it: it is decoded for the sake of others, and never shown.
    pub fn is_discarded(&self) -> bool {
        self.flags & 4 != 0
    }

    /// Reads `stream, dts, pts, duration, size, checksum[, F=flags][, S=side data...]`.
    fn parse(line: &str, tick: f64) -> Option<Self> {
        let fields: Vec<&str> = line.split(',').map(str::trim).collect();
        let seconds = |index: usize| {
            let ticks = fields.get(index)?.parse::<i64>().ok().filter(|&ticks| ticks != i64::MIN)?;
            Some(ticks as f64 * tick)
        };
        // The flags are left out when they say no more than that this is a key frame.
        let flags = fields.iter().find_map(|field| field.strip_prefix("F=0x")).unwrap_or("1");
        Some(Self {
            decoded_at: seconds(1),
            shown_at: seconds(2),
            length: seconds(3)?,
            has_side_data: fields.iter().any(|field| field.starts_with("S=")),
            flags: u32::from_str_radix(flags, 16).ok()?,
        })
    }
}

impl Packets {
    pub fn read(path: &Path) -> Result<Self, String> {
        let mut process = Ffmpeg::start_ignoring(is_from_a_decoder, |command| {
            add_input(command, path).args(["-c", "copy", "-copyinkf", "-f", "framecrc", "pipe:1"])
        })?;
        let output = process.child.stdout.take().ok_or("ffmpeg has no output")?;
        let packets = Self::parse(BufReader::new(output));
        let complaint = process.finish().map_err(|cause| {
            match cause.contains("to the map") || cause.contains("matches no streams") {
                true => "it holds no video".to_owned(),
                false => format!("it is damaged or is not a video ({cause})"),
            }
        })?;
        if !complaint.is_empty() {
            return Err(format!("it is damaged or cut short (ffmpeg says: {complaint})"));
        } else if let Some(index) = packets.list.iter().position(Packet::is_corrupt) {
            return Err(format!("it is damaged or cut short, near frame {index}"));
        } else if packets.list.is_empty() {
            return Err("it has no frames".into());
        }
        Ok(packets)
    }

    /// Reads what ffmpeg's `framecrc` format writes.
    pub fn parse(listing: impl BufRead) -> Self {
        let mut packets = Self::default();
        let mut tick = 1.0;
        for line in listing.lines().map_while(Result::ok) {
            match line.split_once(" 0: ") {
                Some(("#tb", value)) => tick = ratio(value).unwrap_or(tick),
                Some(("#sar", value)) => packets.pixel_aspect = ratio(value).unwrap_or(0.0),
                Some(("#codec_id", value)) => packets.codec = value.trim().to_owned(),
                _ if line.starts_with('#') => {}
                _ => packets.list.extend(Packet::parse(&line, tick)),
            }
        }
        packets
    }
}

/// Makes `command` read the first video stream of a local file, cover pictures aside, and write to a pipe.
pub fn add_input<'a>(command: &'a mut Command, path: &Path) -> &'a mut Command {
    if let Some(container) = doubtful_container(path) {
        command.args(["-f", container]);
    }
    read_local_file(command, path).args(["-map", "0:V:0"]).stdout(Stdio::piped())
}

fn ratio(text: &str) -> Option<f64> {
    let (numerator, denominator) = text.trim().split_once('/')?;
    let value = f64::from(numerator.parse::<u32>().ok()?) / f64::from(denominator.parse::<u32>().ok()?);
    value.is_finite().then_some(value)
}

/// ffmpeg tries the first packets on a decoder, which grumbles if a recording began between key frames. That says
/// nothing of whether the container is whole.
fn is_from_a_decoder(line: &[u8]) -> bool {
    const SPEAKERS: [&str; 8] = ["h264", "hevc", "mpeg1video", "mpeg2video", "mpeg4", "NULL", "mp2", "mp3float"];
    SPEAKERS.iter().any(|speaker| line.starts_with(format!("[{speaker} @ ").as_bytes()))
}
