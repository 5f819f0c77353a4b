//! Tells a clip from a still picture without starting ffmpeg.

use crate::picture::{image_file, raw, signature};
use crate::source;
use image::ImageFormat;
use std::io::Read;
use std::path::Path;

#[derive(Debug, PartialEq, Eq)]
pub enum Motion {
    Still,
    Video,
    AnimatedPng,
}

/// These decide only where the content says nothing: for a bare stream, or a file that is missing or damaged.
const ENDINGS: &str = "mp4 m4v mov 3gp mkv webm avi gif ogv y4m ts mts m2ts mpg mpeg vob m1v m2v flv wmv asf h264 264 \
                       h265 265 hevc h263 vc1 obu ivf nut mxf dv rm rmvb";
/// Motion JPEG starts as any JPEG does.
const MOTION_JPEG_ENDINGS: [&str; 2] = ["mjpeg", "mjpg"];

const SIGNATURES: [&[u8]; 13] = [
    b"GIF8",
    b"\x1A\x45\xDF\xA3", // Matroska and WebM
    b"OggS",
    b"YUV4MPEG2",
    b"FLV\x01",
    b"\x30\x26\xB2\x75\x8E\x66\xCF\x11", // ASF and WMV
    b"DKIF",                             // IVF
    b"nut/multimedia",
    b"\x06\x0E\x2B\x34", // MXF
    b".RMF",
    b"\x1F\x07\x00",     // DV
    b"\x12\x00\x0A",     // bare AV1
    b"\x00\x00\x00\x01", // bare H.264 and H.265
];

pub fn recognise(path: &Path) -> Motion {
    classify(&read_start(path), &source::extension(path))
}

/// ffmpeg's name for a container of which it is so unsure, in a short file, that a wrong ending would outweigh it.
pub fn doubtful_container(path: &Path) -> Option<&'static str> {
    match read_start(path)[..] {
        [0, 0, 1, 0xBA, ..] => Some("mpeg"),
        [0, 0, 1, 0xB3, ..] => Some("mpegvideo"),
        _ => None,
    }
}

fn read_start(path: &Path) -> Vec<u8> {
    // Enough to reach past a PNG's colour profile to where it says that it is animated.
    const START_BYTES: u64 = 64 << 10;
    let mut start = Vec::new();
    // Opening a pipe could block. A file that cannot be read is reported by whichever reader gets it.
    if path.is_file() {
        let _ = std::fs::File::open(path).and_then(|file| file.take(START_BYTES).read_to_end(&mut start));
    }
    start
}

pub fn classify(start: &[u8], ending: &str) -> Motion {
    if raw::has_likely_header(start) {
        return Motion::Still;
    } else if is_container(start) || MOTION_JPEG_ENDINGS.contains(&ending) {
        return Motion::Video;
    }
    match signature::signature(start) {
        Some(ImageFormat::Png) if image_file::is_animated_png(start) => Motion::AnimatedPng,
        None if ENDINGS.split(' ').any(|known| known == ending) => Motion::Video,
        _ => Motion::Still,
    }
}

fn is_container(start: &[u8]) -> bool {
    let has = |offset: usize, text: &[u8]| start.get(offset..).is_some_and(|rest| rest.starts_with(text));
    // These brands are photographs, often in tiles, of which ffmpeg would give just one.
    let is_photograph = [b"avif", b"heic", b"heix", b"mif1"].iter().any(|brand| has(8, *brand));
    let is_movie = [b"ftyp", b"moov", b"mdat", b"wide", b"free"].iter().any(|name| has(4, *name)) && !is_photograph;
    // A start code of MPEG's program and bare streams. With a zero next, it is an icon.
    let is_mpeg = matches!(start, [0, 0, 1, 1..=255, ..]);
    // Transport packets start with a `G`; cameras put four bytes before each.
    let has_packets = |first: usize, stride: usize| (0..3).all(|packet| has(first + packet * stride, b"G"));
    let is_transport = (has_packets(0, 188) || has_packets(4, 192)) && signature::recognise(start).is_none();
    let is_avi = has(0, b"RIFF") && has(8, b"AVI ");
    is_movie || is_mpeg || is_transport || is_avi || SIGNATURES.iter().any(|signature| has(0, signature))
}
