//! MP4, WebM and GIF, through ffmpeg.

use super::bands::Rows;
use super::destination::{Container, cannot_write};
use super::{Layout, Quality, Request, pipe};
use crate::picture::ffmpeg::{Ffmpeg, file_argument};
use crate::source::atomic::Draft;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Stdio;

/// From 7.1 on, ffmpeg's encoders take the labels from the frames, whatever the options say.
const LABEL_FRAMES: &str = "setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1:range=tv";
/// Older ones go by the options.
const LABEL_STREAM: &str = "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";

pub struct Encoder {
    // First, so that an abandoned ffmpeg ends before its file is removed.
    process: Option<Ffmpeg>,
    arguments: Vec<OsString>,
    draft: Option<Draft>,
    path: PathBuf,
    frames_left: u64,
}

impl Encoder {
    pub fn start(
        path: &Path,
        container: Container,
        layout: Layout,
        request: &Request,
        sound: Option<&Path>,
    ) -> Result<Self, String> {
        let frames = request.frames.end - request.frames.start;
        let fps = request.fps;
        let draft = Draft::new(path).map_err(|error| cannot_write(path, &error))?;
        let ([width, height, _], pixels) = (layout.size, if layout.channels == 4 { "rgba" } else { "rgb24" });
        let input = format!("-f rawvideo -pix_fmt {pixels} -video_size {width}x{height} -framerate {fps} -i pipe:0");
        let words = |text: &str| text.split(' ').map(OsString::from).collect::<Vec<_>>();
        let mut arguments = words(&input);
        if let Some(sound) = sound {
            arguments
                .extend([words("-f wav -i"), vec![file_argument(sound)], words(sound_options(container))].concat());
        }
        let output = output_options(container, layout, frames, request.quality.unwrap_or_default());
        arguments.extend(words(&format!("{output} -fflags +bitexact -y")));
        arguments.push(file_argument(draft.file.path()));
        // ffmpeg would read the sound before it is all there.
        let process = sound.is_none().then(|| launch(&arguments)).transpose()?;
        Ok(Self { process, arguments, draft: Some(draft), path: path.into(), frames_left: frames })
    }

    /// The file gets its name only after the last frame, and only if ffmpeg ends well.
    pub fn write(&mut self, rows: Rows) -> Result<(), String> {
        let failed = |cause: String| format!("cannot write `{}`: {cause}", self.path.display());
        let process = self.process.take().map_or_else(|| launch(&self.arguments), Ok)?;
        let process = self.process.insert(process);
        let Some(input) = &mut process.child.stdin else {
            return Err(failed("ffmpeg takes no more frames".into()));
        };
        match rows.write_to(input) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Err(failed(process.finish().err().unwrap_or_else(|| "ffmpeg stopped early".into())));
            }
            result => result.map_err(|error| cannot_write(&self.path, &error))?,
        }
        self.frames_left -= 1;
        if let Some(draft) = self.draft.take_if(|_| self.frames_left == 0) {
            // Some versions log a full disk and still exit with 0.
            let complaint = process.finish().map_err(failed)?;
            if !complaint.is_empty() {
                return Err(failed(format!("ffmpeg says: {complaint}")));
            }
            draft.commit().map_err(|error| cannot_write(&self.path, &error))?;
        }
        Ok(())
    }
}

fn launch(arguments: &[OsString]) -> Result<Ffmpeg, String> {
    let process = Ffmpeg::start(|command| command.args(arguments).stdin(Stdio::piped()))?;
    if let Some(input) = &process.child.stdin {
        pipe::widen(input);
    }
    Ok(process)
}

fn sound_options(container: Container) -> &'static str {
    if container == Container::Mp4 { "-c:a aac -b:a 192k" } else { "-c:a libopus -b:a 160k" }
}

/// Converts as the video is labelled, or players guess the matrix from the size and shift the colours.
fn to_bt709(quality: Quality) -> String {
    let flags = if quality == Quality::Draft { "fast_bilinear" } else { "accurate_rnd+full_chroma_int" };
    format!("scale=out_color_matrix=bt709:out_range=tv:flags={flags}")
}

fn x264_effort(quality: Quality) -> &'static str {
    match quality {
        Quality::Draft => "-preset ultrafast -crf 23",
        Quality::Good => "-crf 18",
        Quality::Best => "-preset slow -crf 12",
    }
}

fn vp9_effort(quality: Quality) -> &'static str {
    match quality {
        Quality::Draft => "-crf 32 -deadline realtime -cpu-used 8",
        Quality::Good => "-crf 24 -cpu-used 4",
        Quality::Best => "-crf 15 -cpu-used 2",
    }
}

fn output_options(container: Container, layout: Layout, frames: u64, quality: Quality) -> String {
    const MOST_BUFFERED: u64 = 256 << 20;
    let to_bt709 = to_bt709(quality);
    match container {
        Container::Mp4 => {
            // H.264 in browsers needs even sides, so an odd one repeats its last row or column.
            let [right, bottom, _] = layout.size.map(|side| side % 2);
            let even =
                format!("format=gbrp,pad=iw+{right}:ih+{bottom},fillborders=right={right}:bottom={bottom}:mode=smear,");
            let even = if right + bottom > 0 { even.as_str() } else { "" };
            let filters = format!("{even}{to_bt709},format=yuv420p,{LABEL_FRAMES}");
            format!("-vf {filters} {LABEL_STREAM} -c:v libx264 {} -movflags +faststart -f mp4", x264_effort(quality))
        }
        Container::WebM => {
            let pixels = if layout.channels == 4 { "yuva420p" } else { "yuv420p" };
            let filters = format!("{to_bt709},format={pixels},{LABEL_FRAMES}");
            format!("-vf {filters} {LABEL_STREAM} -c:v libvpx-vp9 {} -b:v 0 -row-mt 1 -f webm", vp9_effort(quality))
        }
        // One palette for all needs every frame in memory, so a long clip gets one for each frame.
        Container::Gif if frames.saturating_mul(layout.picture_bytes() as u64) > MOST_BUFFERED => {
            "-vf split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1 -f gif".into()
        }
        Container::Gif => "-vf split[a][b];[a]palettegen[p];[b][p]paletteuse -f gif".into(),
    }
}

/// What the user should know before a video is made.
pub fn caveat(container: Container, [width, height]: [u32; 2], fps: f64) -> Option<String> {
    match container {
        Container::Mp4 if width % 2 + height % 2 > 0 => {
            let [even_width, even_height] = [width, height].map(|side| side.next_multiple_of(2));
            Some(format!(
                "MP4 needs even sides, so {width}x{height} is padded to {even_width}x{even_height}; WebM keeps any size"
            ))
        }
        Container::Gif if fps > 50.0 => {
            Some(format!("browsers play a GIF of over 50 frames a second slowly; use 50 or 25, not {fps}"))
        }
        _ => None,
    }
}
