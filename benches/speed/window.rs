//! The real window, watched through the X server's pixels.

use crate::bare::Bare;
use crate::editing::never_before;
use crate::measure::{at_most, has_peer, median, note, peer, seconds};
use crate::support::desktop::Desktop;
use crate::support::{Project, Running, eventually};
use crate::watched::{baseline, rest};
use std::time::{Duration, Instant};

const DISPLAY_FRAME_MS: f64 = 16.7;
/// In the default layout.
const PICTURE_SIZE: [i32; 2] = [820, 687];

/// `mark` is shown in red and green; the rest makes each text new to the driver.
fn shader(mark: u16) -> String {
    let [high, low] = mark.to_be_bytes();
    format!(
        "void main() {{ gl_FragColor = vec4({high}. / 255., {low}. / 255., .{} * gl_FragCoord.x / 999., 1); }}",
        never_before()
    )
}

struct Shown {
    name: &'static str,
    window: Running,
    desktop: Desktop,
    project: Project,
}

impl Shown {
    fn each() -> impl Iterator<Item = Self> {
        let others = baseline().map(|_| "baseline").into_iter().chain(has_peer().then_some("glslViewer"));
        ["glibpad"].into_iter().chain(others).map(|name| {
            let (project, desktop) = (Project::new(&[("a.frag", &shader(1))]), Desktop::new("1280x800"));
            let window = match name {
                "glibpad" => desktop.open(&project, "a.frag"),
                "baseline" => {
                    let mut command = project.tool(&baseline().unwrap());
                    Running(command.arg("a.frag").env("DISPLAY", &desktop.display).spawn().unwrap())
                }
                _ => Running(peer(&project, &desktop, "a.frag -x 0 -y 0").spawn().unwrap()),
            };
            let shown = Self { name, window, desktop, project };
            eventually("the window", || shown.shows(1));
            shown
        })
    }

    fn is_ours(&self) -> bool {
        self.name == "glibpad"
    }

    /// The target is ours alone.
    fn report(&self, what: &str, value: f64, unit: &str, most: f64) {
        if self.is_ours() { at_most(what, value, unit, most) } else { note(what, value, unit) }
    }

    fn shows(&self, mark: u16) -> bool {
        self.desktop.pixel(300, 300)[..2] == mark.to_be_bytes()
    }

    /// Milliseconds from a save to its pixels, or None if they never come.
    fn time_save(&self, mark: u16) -> Option<f64> {
        let start = Instant::now();
        self.project.write("a.frag", shader(mark));
        while !self.shows(mark) {
            std::thread::sleep(Duration::from_micros(300));
            if start.elapsed() > Duration::from_secs(2) {
                return None;
            }
        }
        Some(start.elapsed().as_secs_f64() * 1e3)
    }
}

pub fn save() {
    let (mut builds, mut peers) = (Vec::new(), Vec::new());
    Shown::each().for_each(|shown| if shown.name == "glslViewer" { peers.push(shown) } else { builds.push(shown) });
    let (bare, mut pixels, mut driver_times) = (Bare::new(PICTURE_SIZE), Vec::new(), Vec::new());
    let medians = time_saves(&builds, 101, 100, |mark| driver_times.push(time_driver(&bare, &mut pixels, mark)));
    let driver = median(driver_times);
    note("bare: compiling such a shader and drawing it", driver, "ms");
    at_most("  glibpad takes longer by", medians[0] - driver, "ms", DISPLAY_FRAME_MS);
    count_lost(&builds[0], 500);
    // The peer sees one save in each whole second, and every save that it loses takes two to time out.
    time_saves(&peers, 21, 1100, |_| {});
    peers.iter().for_each(|peer| count_lost(peer, 20));
}

/// In milliseconds, and as rested as the window is between saves.
fn time_driver(bare: &Bare, pixels: &mut Vec<u8>, mark: u16) -> f64 {
    rest(100);
    let draw = || {
        bare.draw(bare.program(&shader(mark)), 0.0);
        bare.read(pixels);
    };
    seconds(draw) * 1e3
}

/// The windows take turns, with each other and with `rival`.
fn time_saves(windows: &[Shown], saves: u16, pause: u64, mut rival: impl FnMut(u16)) -> Vec<f64> {
    let mut times = vec![Vec::new(); windows.len()];
    for mark in 2..2 + saves {
        for (shown, times) in windows.iter().zip(&mut times) {
            rest(pause);
            times.push(shown.time_save(mark).unwrap_or(f64::INFINITY));
        }
        rival(mark);
    }
    let medians: Vec<f64> = times.into_iter().map(median).collect();
    for (shown, &time) in windows.iter().zip(&medians) {
        note(&format!("{}: save to new pixels, median", shown.name), time, "ms");
    }
    medians
}

fn count_lost(shown: &Shown, pairs: u16) {
    let is_lost = |mark: &u16| {
        shown.project.write("a.frag", shader(0));
        rest(u64::from(mark % 11));
        shown.time_save(*mark).is_none()
    };
    let lost = (200..200 + pairs).filter(is_lost).count() as f64;
    shown.report(&format!("{}: lost of {pairs}, each 0 to 10 ms after another", shown.name), lost, "", 0.0);
}

pub fn idle() {
    const WATCHED: Duration = Duration::from_secs(10);
    for shown in Shown::each() {
        let nanoseconds = |thread: std::fs::DirEntry| {
            std::fs::read_to_string(thread.path().join("schedstat")).ok()?.split(' ').next()?.parse::<f64>().ok()
        };
        let busy = || {
            std::fs::read_dir(format!("/proc/{}/task", shown.window.0.id()))
                .unwrap()
                .flatten()
                .filter_map(nanoseconds)
                .sum::<f64>()
                / 1e9
        };
        std::thread::sleep(Duration::from_secs(3));
        let before = busy();
        std::thread::sleep(WATCHED);
        let spent = busy() - before;
        note(&format!("{}: processor time in {WATCHED:?} of a still scene", shown.name), spent * 1e3, "ms");
        shown.report("  of one core", 100.0 * spent / WATCHED.as_secs_f64(), "%", 0.2);
    }
}
