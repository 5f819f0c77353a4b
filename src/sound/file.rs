//! Sound files, and the sound of clips, decoded by ffmpeg.

use super::{RATE, Sample, Track};
use crate::base::limits;
use crate::picture::ffmpeg::{Ffmpeg, read_local_file};
use crate::source::{self, explain};
use std::io::Read;
use std::path::Path;
use std::process::Stdio;

const ENDINGS: [&str; 14] =
    ["wav", "mp3", "ogg", "oga", "opus", "flac", "m4a", "aac", "aif", "aiff", "wma", "au", "caf", "w64"];

/// As opposed to a picture or a clip.
pub fn is_sound_file(path: &Path) -> bool {
    let mut start = [0; 12];
    // Opening a pipe could block.
    let is_read = path.is_file() && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok();
    let has_signature = start.starts_with(b"fLaC") || start.starts_with(b"ID3") || start.ends_with(b"WAVE");
    is_read && has_signature || ENDINGS.contains(&source::extension(path).as_str())
}

impl Track {
    /// None if the file has no sound in it.
    pub fn read(path: &Path) -> Result<Option<Self>, String> {
        // Asked for stereo, ffmpeg may make one channel quieter. The AU header says which it gave.
        let form = format!("aformat=sample_fmts=s16:sample_rates={RATE}:channel_layouts=mono|stereo");
        let longest = (limits::SOUND_SECONDS + 1.0).to_string();
        let options = ["-map", "0:a:0", "-map_metadata", "-1", "-af", &form, "-t", &longest, "-f", "au", "pipe:1"];
        let mut process = Ffmpeg::start(|command| read_local_file(command, path).args(options).stdout(Stdio::piped()))?;
        let mut bytes = Vec::new();
        if let Some(output) = &mut process.child.stdout {
            output.read_to_end(&mut bytes).map_err(|error| explain(&error))?;
        }
        match process.finish() {
            Err(cause) if cause.contains("matches no streams") => return Ok(None),
            finished => finished?,
        };
        match samples_in_au(&bytes).and_then(Self::new) {
            Some(track) if track.seconds() > limits::SOUND_SECONDS => {
                Err(format!("it is longer than the limit for a sound, {} seconds", limits::SOUND_SECONDS))
            }
            track => Ok(track),
        }
    }
}

fn samples_in_au(bytes: &[u8]) -> Option<Vec<Sample>> {
    let field = |place: usize| Some(u32::from_be_bytes(*bytes.as_chunks().0.get(place)?) as usize);
    let levels: &[[u8; 2]] = bytes.get(field(1)?..)?.as_chunks().0;
    let channels = field(5)?.max(1);
    Some(levels.chunks_exact(channels).map(|each| [each[0], each[channels - 1]].map(i16::from_be_bytes)).collect())
}
