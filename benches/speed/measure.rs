//! Timing, memory and the report's rows.

use crate::support::Project;
use crate::support::desktop::Desktop;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// The median time of each contender. They take turns, after one unmeasured round, so that all meet the same machine.
pub fn race<const N: usize>(rounds: usize, mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let times: Vec<[f64; N]> = (0..=rounds).map(|_| contenders.each_mut().map(seconds)).skip(1).collect();
    std::array::from_fn(|index| median(times.iter().map(|round| round[index]).collect()))
}

pub fn run(command: &mut Command) {
    assert!(command.stdout(Stdio::null()).status().unwrap().success(), "{command:?}");
}

/// The most memory that the command's process held, in MiB.
pub fn peak_memory(command: &mut Command) -> f64 {
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    let (status_file, mut peak) = (format!("/proc/{}/status", child.id()), 0.0);
    loop {
        let status = std::fs::read_to_string(&status_file).unwrap_or_default();
        peak =
            status.split("VmHWM:").nth(1).and_then(|rest| rest.split_whitespace().next()?.parse().ok()).unwrap_or(peak);
        if let Some(status) = child.try_wait().unwrap() {
            assert!(status.success(), "{command:?}");
            return peak / 1024.0;
        }
        std::thread::sleep(Duration::from_millis(2));
    }
}

pub fn is_on_path(program: &str) -> bool {
    std::env::var_os("PATH")
        .is_some_and(|path| std::env::split_paths(&path).any(|folder| folder.join(program).is_file()))
}

pub fn has_peer() -> bool {
    is_on_path("glslViewer")
}

/// Its console crashes with no terminal, and would take over the report's.
pub fn peer(project: &Project, desktop: &Desktop, arguments: &str) -> Command {
    let mut command = project.tool("glslViewer");
    command.args(arguments.split(' ')).arg("--noncurses").env("DISPLAY", &desktop.display);
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

pub fn note(what: &str, value: f64, unit: &str) {
    println!("  {what:<52}{value:>10.2} {unit}");
}

pub fn at_most(what: &str, value: f64, unit: &str, most: f64) {
    note(what, value, &format!("{unit:<4} at most {most}: {}", if value <= most { "met" } else { "MISSED" }));
}

pub fn at_least(what: &str, value: f64, unit: &str, least: f64) {
    note(what, value, &format!("{unit:<4} at least {least}: {}", if value >= least { "met" } else { "MISSED" }));
}

/// A virtual machine's host may take its cores away, and no figure from such a run is worth keeping.
pub fn with_theft_noted(case: fn()) {
    let ticks = || {
        let totals = std::fs::read_to_string("/proc/stat").unwrap();
        totals.split_whitespace().skip(1).take(8).map(|count| count.parse().unwrap()).collect::<Vec<f64>>()
    };
    let before = ticks();
    case();
    let spent: Vec<f64> = ticks().iter().zip(before).map(|(after, before)| after - before).collect();
    note("(time taken away by the host)", 100.0 * spent[7] / spent.iter().sum::<f64>(), "%");
}
