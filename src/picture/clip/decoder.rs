//! One run of ffmpeg over a video, which gives each frame with the time at which it shows.

use super::packets::{Packets, add_input};
use crate::picture::ffmpeg::Ffmpeg;
use crate::picture::{Kind, Picture, Texels, admit, ensure_memory};
use std::io::{BufRead, BufReader, Read};
use std::path::PathBuf;
use std::process::ChildStdout;

/// Both formats write to the one pipe in turn: a line with a frame's time, then the frame as a PAM picture.
const OUTPUTS: &str = "[f=mkvtimestamp_v2:flush_packets=1:avoid_negative_ts=0]pipe:1|\
                       [f=image2pipe:flush_packets=1:avoid_negative_ts=0]pipe:1";
/// That line counts milliseconds, so time is slowed a thousandfold. It is also made to rise, as muxers insist.
const TO_MICROSECONDS: &str = "settb=1/1000000,setpts='if(gte(PREV_OUTPTS,PTS*1000),PREV_OUTPTS+1000,PTS*1000)'";
/// Stretches the short side of a pixel, so that no detail is lost.
const TO_SQUARE_PIXELS: &str = "scale=w='round(iw*max(sar,1))':h='round(ih/min(sar,1))'";

/// How one video is to be decoded.
#[derive(Debug)]
pub struct Recipe {
    pub path: PathBuf,
    /// ffmpeg's own VP8 and VP9 decoders drop alpha, which travels beside each packet; those of libvpx keep it.
    pub alpha_decoder: Option<&'static str>,
    /// ffmpeg 5.1 renamed `-vsync`, and later versions know only the new name.
    pub timing_option: &'static str,
    has_square_pixels: bool,
    /// Otherwise the first packets cannot be decoded, and errors are no sign of damage.
    starts_with_key: bool,
}

impl Recipe {
    pub fn new(path: PathBuf, packets: &Packets) -> Self {
        let has_side_data = packets.list.iter().any(|packet| packet.has_side_data);
        let alpha_decoder = match packets.codec.as_str() {
            "vp8" if has_side_data => Some("libvpx"),
            "vp9" if has_side_data => Some("libvpx-vp9"),
            _ => None,
        };
        // No real pixel is far from square, and a header that says so could ask for any amount of memory.
        let has_square_pixels = packets.pixel_aspect == 1.0 || !(0.25..=4.0).contains(&packets.pixel_aspect);
        let starts_with_key = packets.list.first().is_some_and(|packet| packet.is_key());
        Self { path, alpha_decoder, timing_option: "-fps_mode", has_square_pixels, starts_with_key }
    }

    fn filters(&self, from: f64, flip: bool) -> String {
        let mut filters = Vec::new();
        if from.is_finite() {
            // Decoding from the start is slower than seeking, and exact in every container.
            filters.push(format!("select='gte(t,{from})'"));
        }
        filters.push(TO_MICROSECONDS.into());
        if !self.has_square_pixels {
            filters.push(TO_SQUARE_PIXELS.into());
        }
        if !flip {
            filters.push("vflip".into());
        }
        filters.join(",")
    }
}

pub struct Decoder {
    process: Ffmpeg,
    output: BufReader<ChildStdout>,
    /// The time of the frame whose picture is next in the pipe, once it has been read.
    coming: Option<f64>,
}

impl Decoder {
    /// Gives the frames that show at `from` or later, turned upright, and all at the size of the video's first.
    pub fn start(recipe: &Recipe, from: f64, flip: bool) -> Result<Self, String> {
        let mut process = Ffmpeg::start(|command| {
            if recipe.starts_with_key {
                command.arg("-xerror");
            }
            if let Some(decoder) = recipe.alpha_decoder {
                command.args(["-c:v", decoder]);
            }
            add_input(command, &recipe.path).args(["-vf", &recipe.filters(from, flip)]);
            command.args([recipe.timing_option, "passthrough", "-enc_time_base", "1/1000"]);
            command.args(["-pix_fmt", "rgba", "-c:v", "pam", "-f", "tee", OUTPUTS])
        })?;
        let output = process.child.stdout.take().ok_or("ffmpeg has no output")?;
        Ok(Self { process, output: BufReader::new(output), coming: None })
    }

    /// When the next frame shows, in seconds on ffmpeg's clock. None once ffmpeg has ended well.
    pub fn next_time(&mut self) -> Result<Option<f64>, String> {
        if self.coming.is_none() {
            let mut lines = self.output.by_ref().lines().map_while(Result::ok);
            let microseconds = lines.find_map(|line| line.parse::<i64>().ok());
            self.coming = microseconds.map(|count| count as f64 / 1e6);
        }
        if self.coming.is_none() {
            self.process.finish().map_err(|cause| damaged(&cause))?;
        }
        Ok(self.coming)
    }

    /// The frame of which `next_time` spoke.
    pub fn next_picture(&mut self, budget: u64) -> Result<Picture, String> {
        self.coming = None;
        let mut size = [0, 0, 1];
        let lines = self.output.by_ref().lines().map_while(Result::ok);
        for line in lines.take_while(|line| line != "ENDHDR") {
            match line.split_once(' ') {
                Some(("WIDTH", value)) => size[0] = value.parse().unwrap_or(0),
                Some(("HEIGHT", value)) => size[1] = value.parse().unwrap_or(0),
                _ => {}
            }
        }
        if size[0] > 0 {
            admit(size, Kind::Flat, 4, budget)?;
            let length = size[0] as usize * size[1] as usize * 4;
            ensure_memory(length as u64)?;
            let mut bytes = vec![0; length];
            if self.output.read_exact(&mut bytes).is_ok() {
                return Ok(Picture { size, texels: Texels::Bytes(bytes) });
            }
        }
        let cause = self.process.finish().err();
        Err(damaged(cause.as_deref().unwrap_or("ffmpeg stopped within a frame")))
    }
}

fn damaged(cause: &str) -> String {
    format!("the clip is damaged or cannot be decoded ({cause})")
}
