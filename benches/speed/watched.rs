//! A real window that is given real input, and watched through the X server's pixels.

use crate::support::desktop::Desktop;
use crate::support::{PROGRAM, Project, Running, eventually};
use std::io::Write;
use std::process::Stdio;
use std::time::{Duration, Instant};

/// A point of the picture in the default layout, with or without the editor.
pub const PICTURE: (u64, u64) = (600, 300);

pub struct Watched {
    pub window: Running,
    /// One xdotool takes every command, so that starting it is no part of any time.
    hand: Running,
    pub desktop: Desktop,
    pub project: Project,
}

/// `GLIBPAD_BENCH_BASELINE` may name another build of glibpad, to measure beside this one.
pub fn baseline() -> Option<String> {
    std::env::var("GLIBPAD_BENCH_BASELINE").ok()
}

impl Watched {
    /// `settings` are fields of `settings.json`.
    pub fn open(project: Project, scene: &str, settings: &str) -> Self {
        Self::open_with(PROGRAM, project, scene, settings)
    }

    pub fn open_with(program: &str, project: Project, scene: &str, settings: &str) -> Self {
        project.write("config/glibpad/settings.json", format!("{{{settings}}}"));
        let desktop = Desktop::new("1280x800");
        let on_desktop = |program: &str| {
            let mut command = project.tool(program);
            command.env("DISPLAY", &desktop.display).stderr(Stdio::null());
            command
        };
        let window = Running(on_desktop(program).arg(scene).spawn().unwrap());
        eventually("the window", || desktop.pixel(400, 2) != [0; 3]);
        assert!(on_desktop("xdotool").args(["search", "--name", "glibpad", "windowfocus"]).status().unwrap().success());
        let hand = Running(on_desktop("xdotool").arg("-").stdin(Stdio::piped()).spawn().unwrap());
        Self { window, hand, desktop, project }
    }

    pub fn input(&self, commands: &str) {
        writeln!(self.hand.0.stdin.as_ref().unwrap(), "{commands}").unwrap();
    }

    pub fn color(&self) -> [u8; 3] {
        self.desktop.pixel(PICTURE.0, PICTURE.1)
    }

    /// Seconds from `act` until `look` gives something else.
    pub fn time_change<T: PartialEq>(&self, look: impl Fn() -> T, act: impl FnOnce()) -> f64 {
        let before = look();
        let start = Instant::now();
        act();
        eventually("a change on the screen", || look() != before);
        start.elapsed().as_secs_f64()
    }

    /// The seconds that each picture stayed, until `is_over`.
    pub fn frame_times(&self, mut is_over: impl FnMut() -> bool) -> Vec<f64> {
        let mut times = Vec::new();
        while !is_over() {
            times.push(self.time_change(|| self.color(), || {}));
        }
        times
    }
}

pub fn rest(milliseconds: u64) {
    std::thread::sleep(Duration::from_millis(milliseconds));
}
