//! Moving pictures: numbered image files and video, decoded on a thread of their own.

use super::ffmpeg::{Ffmpeg, file_argument};
use super::{Kind, Picture, Texels, admit};
use crate::source::Files;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, sync_channel};

pub const VIDEO_ENDINGS: [&str; 9] = ["mp4", "m4v", "mov", "mkv", "webm", "avi", "gif", "ogv", "y4m"];
/// Containers that hold their own pictures. Playlists and the like could name other files or hosts.
const CONTAINERS: &str = "mov,matroska,avi,gif,ogg,yuv4mpegpipe";

#[derive(Debug)]
pub struct Clip {
    pub size: [u32; 2],
    pub frames: Frames,
}

#[derive(Debug)]
pub enum Frames {
    Files(Vec<PathBuf>),
    /// When each frame starts, and when the last one ends, in seconds.
    Video {
        path: PathBuf,
        starts: Vec<f64>,
        duration: f64,
    },
}

pub type Decoded = Result<Picture, String>;

impl Clip {
    pub fn open_video(path: &Path, budget: u64) -> Result<Self, String> {
        let (starts, duration) = timestamps(path)?;
        let [width, height, _] = Video::start(path)?.next_picture(budget)?.size;
        Ok(Self { size: [width, height], frames: Frames::Video { path: path.to_owned(), starts, duration } })
    }

    pub fn length(&self) -> usize {
        match &self.frames {
            Frames::Files(paths) => paths.len(),
            Frames::Video { starts, .. } => starts.len(),
        }
    }

    /// The picture that shows at `time`, looping. Without a rate of its own, a sequence follows the scene's.
    pub fn index_at(&self, time: f64, rate: Option<f64>, scene_rate: f64) -> usize {
        match (&self.frames, rate) {
            (Frames::Video { starts, duration, .. }, None) => {
                // Some containers round times to the millisecond.
                let time = (time + 6e-4).rem_euclid(*duration);
                starts.partition_point(|&start| start <= time).saturating_sub(1)
            }
            _ => (time * rate.unwrap_or(scene_rate) + 1e-6) as usize % self.length(),
        }
    }

    /// Decodes from picture `first` on, round and round, a little ahead of the reader.
    pub fn decode_from(self: Arc<Self>, first: usize, flip: bool) -> Receiver<Decoded> {
        let (sender, receiver) = sync_channel(2);
        std::thread::spawn(move || {
            let mut video = None;
            for index in (first..self.length()).chain((0..self.length()).cycle()) {
                let picture =
                    self.decode(index, &mut video).map(|picture| if flip { picture.flipped() } else { picture });
                let failed = picture.is_err();
                if sender.send(picture).is_err() || failed {
                    break;
                }
            }
        });
        receiver
    }

    fn decode(&self, index: usize, video: &mut Option<Video>) -> Decoded {
        // Floats take 16 bytes a texel; the slack lets a wrong size be named below.
        let budget = u64::from(self.size[0]) * u64::from(self.size[1]) * 16 + (64 << 20);
        let (picture, name) = match &self.frames {
            Frames::Files(paths) => {
                let picture =
                    Files::read_asset(&paths[index]).and_then(|bytes| Picture::decode(&bytes, Kind::Flat, budget));
                (picture, format!("`{}`", paths[index].display()))
            }
            Frames::Video { path, .. } => {
                let video = match video {
                    Some(video) if index > 0 => video,
                    _ => video.insert(Video::start_at(path, index)?),
                };
                (video.next_picture(budget), format!("frame {index} of `{}`", path.display()))
            }
        };
        let picture = picture.map_err(|cause| format!("cannot read {name}: {cause}"))?;
        if picture.size[..2] != self.size {
            let ([width, height], found) = (self.size, Kind::Flat.describe_size(picture.size));
            return Err(format!("{name} is {found}, and the first picture is {width}x{height}"));
        }
        Ok(picture)
    }
}

fn read_video(path: &Path, output: &[&str]) -> Result<(Ffmpeg, BufReader<std::process::ChildStdout>), String> {
    let mut process = Ffmpeg::start(|command| {
        command.args(["-xerror", "-protocol_whitelist", "file", "-format_whitelist", CONTAINERS, "-i"]);
        command.arg(file_argument(path)).args(["-map", "0:v:0"]).args(output).arg("pipe:1").stdout(Stdio::piped())
    })?;
    let output = process.child.stdout.take().ok_or("ffmpeg has no output")?;
    Ok((process, BufReader::new(output)))
}

/// Lists the frames without decoding them. Lines read `stream, dts, pts, duration, size, checksum[, flags]`.
fn timestamps(path: &Path) -> Result<(Vec<f64>, f64), String> {
    let (mut process, output) = read_video(path, &["-c", "copy", "-f", "framecrc"])?;
    let (mut tick, mut starts, mut end) = (1.0, Vec::new(), f64::MIN);
    for line in output.lines().map_while(Result::ok) {
        let numbers =
            |text: &str, by: char| text.split(by).map_while(|field| field.trim().parse().ok()).collect::<Vec<f64>>();
        if let Some(&[numerator, denominator]) = line.strip_prefix("#tb 0:").map(|ratio| numbers(ratio, '/')).as_deref()
        {
            tick = numerator / denominator;
        } else if let [_, _, start, length, ..] = numbers(&line, ',')[..] {
            // Frames that an edit list cuts are marked for discarding, and never shown.
            if !line.contains("F=0x4") && !line.contains("F=0x5") {
                starts.push(start * tick);
                end = end.max((start + length) * tick);
            }
        }
    }
    let complaint = process.finish().map_err(|cause| format!("it is damaged or is not a video ({cause})"))?;
    if !complaint.is_empty() {
        return Err(format!("it is damaged or cut short (ffmpeg says: {complaint})"));
    }
    starts.sort_by(f64::total_cmp);
    let (&first, &last) = starts.first().zip(starts.last()).ok_or("it has no frames")?;
    // The last frame's length is rounded or missing, so the mean spacing is the better guess for a steady clip.
    let spacing = (last - first) / (starts.len() - 1).max(1) as f64;
    let tail = if end - last > 1.5 * spacing { end - last } else { spacing };
    Ok((starts.iter().map(|start| start - first).collect(), (last - first + tail).max(1e-3)))
}

struct Video {
    process: Ffmpeg,
    output: BufReader<std::process::ChildStdout>,
}

impl Video {
    fn start(path: &Path) -> Result<Self, String> {
        Self::start_at(path, 0)
    }

    /// Counts frames rather than seeking by time, which is slower and exact.
    fn start_at(path: &Path, first: usize) -> Result<Self, String> {
        // One frame a second at a rate of one: ffmpeg then neither drops nor repeats any.
        let filters = format!("trim=start_frame={first},setpts=N/TB,vflip");
        let (process, output) =
            read_video(path, &["-vf", &filters, "-r", "1", "-pix_fmt", "rgba", "-c:v", "pam", "-f", "image2pipe"])?;
        Ok(Self { process, output })
    }

    fn next_picture(&mut self, budget: u64) -> Decoded {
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
            let mut bytes = vec![0; size[0] as usize * size[1] as usize * 4];
            if self.output.read_exact(&mut bytes).is_ok() {
                return Ok(Picture { size, texels: Texels::Bytes(bytes) });
            }
        }
        let (Ok(complaint) | Err(complaint)) = self.process.finish();
        Err(format!("the clip is damaged or ends early ({complaint})"))
    }
}
