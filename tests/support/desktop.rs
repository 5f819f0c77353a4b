//! A private X server, with real input and its pixels to read.

use super::{Project, Running};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::FileExt;
use std::process::{Command, Stdio};

pub struct Desktop {
    _server: Running,
    _folder: tempfile::TempDir,
    pub display: String,
    screen: File,
    /// Where the pixels start in the server's XWD file, and the length of a row.
    layout: (u64, u64),
}

impl Desktop {
    pub fn new(size: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new("Xvfb");
        command
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", &format!("{size}x24"), "-fbdir"])
            .arg(folder.path());
        let mut server = Running(
            command
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .expect("Xvfb is needed; scripts/test installs it"),
        );
        let number =
            BufReader::new(server.0.stdout.take().unwrap()).lines().next().expect("Xvfb did not start").unwrap();
        let screen = File::open(folder.path().join("Xvfb_screen0")).unwrap();
        let field = |index: u64| {
            let mut bytes = [0; 4];
            screen.read_exact_at(&mut bytes, index * 4).unwrap();
            u64::from(u32::from_be_bytes(bytes))
        };
        let (header_length, row_length, colors) = (field(0), field(12), field(19));
        Self {
            _server: server,
            _folder: folder,
            display: format!(":{number}"),
            layout: (header_length + 12 * colors, row_length),
            screen,
        }
    }

    /// With no window manager, the window is at the top left. Its messages go to the project's `log`.
    pub fn open(&self, project: &Project, arguments: &str) -> Running {
        let log = File::create(project.path("log")).unwrap();
        Running(project.command(arguments).env("DISPLAY", &self.display).stderr(log).spawn().unwrap())
    }

    /// Four bytes a pixel: blue, green, red and one that is unused.
    pub fn row(&self, columns: std::ops::Range<u64>, y: u64) -> Vec<u8> {
        let mut bytes = vec![0; (columns.end - columns.start) as usize * 4];
        self.screen.read_exact_at(&mut bytes, self.layout.0 + y * self.layout.1 + columns.start * 4).unwrap();
        bytes
    }

    pub fn pixel(&self, x: u64, y: u64) -> [u8; 3] {
        let bytes = self.row(x..x + 1, y);
        [bytes[2], bytes[1], bytes[0]]
    }
}
