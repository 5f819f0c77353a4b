//! The `ffmpeg` process, which reads and writes video for us.

use crate::diagnostic::NO_FFMPEG;
use crate::source::explain;
use std::ffi::OsString;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::JoinHandle;

/// Dropping it ends the process.
pub struct Ffmpeg {
    pub child: Child,
    complaint: Option<JoinHandle<String>>,
}

impl Ffmpeg {
    /// `configure` adds arguments, and pipes for the streams that it needs.
    pub fn start(configure: impl FnOnce(&mut Command) -> &mut Command) -> Result<Self, String> {
        Self::start_ignoring(|_| false, configure)
    }

    /// As `start`, but lines of the log for which `is_harmless` holds are no complaint.
    pub fn start_ignoring(
        is_harmless: fn(&[u8]) -> bool,
        configure: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Result<Self, String> {
        let mut command = Command::new("ffmpeg");
        command.args(["-hide_banner", "-nostdin", "-loglevel", "repeat+error"]);
        configure(command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped()));
        let mut child = command.spawn().map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound => NO_FFMPEG.to_owned(),
            _ => format!("cannot start ffmpeg: {}", explain(&error)),
        })?;
        // The log must be drained, or a talkative ffmpeg blocks on it.
        let complaint = child.stderr.take().map(|log| {
            std::thread::spawn(move || {
                let lines = BufReader::new(log).split(b'\n').map_while(Result::ok);
                let mut lines = lines.filter(|line| !is_harmless(line));
                let first: Vec<String> = lines.by_ref().take(3).map(|line| without_address(&line)).collect();
                lines.for_each(drop);
                first.join("; ")
            })
        });
        Ok(Self { child, complaint })
    }

    /// Waits for the end. Fails with ffmpeg's own words if it did; otherwise returns any that it logged.
    pub fn finish(&mut self) -> Result<String, String> {
        drop((self.child.stdin.take(), self.child.stdout.take()));
        let status = self.child.wait().map_err(|error| explain(&error))?;
        let complaint = self.complaint.take().and_then(|thread| thread.join().ok()).unwrap_or_default();
        match (status.success(), complaint.is_empty()) {
            (true, _) => Ok(complaint),
            (false, true) => Err(format!("ffmpeg stopped ({status})")),
            (false, false) => Err(format!("ffmpeg says: {complaint}")),
        }
    }
}

impl Drop for Ffmpeg {
    fn drop(&mut self) {
        // Both fail harmlessly once the process has been waited for.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Only containers that hold their own pictures and sound are opened. A playlist could name other files or hosts.
pub fn read_local_file<'a>(command: &'a mut Command, path: &Path) -> &'a mut Command {
    const CONTAINERS: &str = "mov,matroska,avi,gif,ogg,yuv4mpegpipe,mpegts,mpeg,mpegvideo,flv,asf,apng,h264,hevc,h263,\
                              m4v,vc1,obu,av1,ivf,nut,mxf,dv,rm,mjpeg,jpeg_pipe,wav,w64,mp3,flac,aac,aiff,au,caf";
    command.args(["-protocol_whitelist", "file", "-format_whitelist", CONTAINERS, "-i"]).arg(file_argument(path))
}

/// A path in the one form that ffmpeg cannot take for an option or a protocol.
pub fn file_argument(path: &Path) -> OsString {
    let mut argument = OsString::from("file:");
    argument.push(path);
    argument
}

/// Drops each `[mov,mp4 @ 0x55d0c8]` that starts a log line.
fn without_address(line: &[u8]) -> String {
    let line = String::from_utf8_lossy(line);
    let mut text = &*line;
    while let Some((_, rest)) = text.strip_prefix('[').and_then(|tagged| tagged.split_once("] ")) {
        text = rest;
    }
    text.trim().to_owned()
}
