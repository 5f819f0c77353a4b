//! `glibpad render`.

use super::arguments::Render;
use crate::diagnostic::{Diagnostic, Failure, Severity};
use crate::export::{Destination, Job, Request};
use crate::files::Files;
use crate::gpu::Gpu;
use crate::live::{Live, Watching};
use crate::render::{self, Inputs};
use crate::scene::{self, FilteredClip, Loaded, Options, Plan};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::mem::ManuallyDrop;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub const DEFAULT_SIZE: [u32; 2] = [600, 600];
const DEFAULT_RATE: f64 = 60.0;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn run(arguments: &Render) -> Result<(), Failure> {
    let destination = Destination::parse(&arguments.output)?;
    match destination {
        Destination::StandardOutput if std::io::stdout().is_terminal() => {
            return Err("raw frames are not for a terminal; pipe them to a program or a file".to_owned().into());
        }
        // No file could be left half written, so a signal may simply end the process.
        Destination::StandardOutput => {}
        _ => catch_interrupts(),
    }
    let path = crate::import::resolve(&arguments.scene);
    let options = arguments.given.options(&arguments.pictures);
    if arguments.watch {
        return watch(arguments, &destination, path, options);
    }
    // Making a context takes most of a small render's time, so the scene loads meanwhile.
    let loader = std::thread::spawn(move || {
        let mut files = Files::default();
        (scene::load(&path, &options, &mut files), files.paths().map(PathBuf::from).collect::<Vec<_>>())
    });
    let gpu = Gpu::headless();
    let (loaded, files) = loader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    // The process is about to end, which frees the context sooner than the driver would.
    let gpu = ManuallyDrop::new(gpu?);
    export(arguments, &destination, &gpu, loaded, &files)
}

/// The first signal lets the job remove its drafts. A second means now.
fn catch_interrupts() {
    let handler = || {
        if INTERRUPTED.swap(true, Ordering::SeqCst) {
            std::process::exit(Failure::Interrupted.exit_status().into());
        }
    };
    // Without the handler, a signal leaves a hidden draft behind and still no damaged file.
    let _ = ctrlc::set_handler(handler);
}

fn unless_interrupted<T>(result: Result<T, Failure>) -> Result<T, Failure> {
    if INTERRUPTED.load(Ordering::SeqCst) { Err(Failure::Interrupted) } else { result }
}

fn export(
    arguments: &Render,
    destination: &Destination,
    gpu: &Gpu,
    loaded: Loaded,
    files: &[PathBuf],
) -> Result<(), Failure> {
    let (plan, warnings) = render::accept(gpu, loaded)?;
    let is_beside_the_point =
        |warning: &Diagnostic| arguments.unit.is_some() && warning.message.starts_with(scene::DRAWS_NOTHING);
    warnings.shown().filter(|warning| !is_beside_the_point(warning)).for_each(Diagnostic::print);
    let mut inputs = Inputs::default();
    arguments.set.iter().try_for_each(|assignment| assignment.apply(&plan, &mut inputs.values))?;
    let (frames, fps) = timing(arguments, destination, &plan)?;
    let request = Request {
        supersample: arguments.supersample,
        samples: arguments.samples,
        alpha: arguments.alpha,
        quality: arguments.quality,
        unit: arguments.unit.clone(),
        takes_whole_sound: arguments.frames.is_none()
            && arguments.frame.is_none()
            && matches!(destination, Destination::Sound { .. }),
        sweeps: arguments.sweep.clone(),
        skip_existing: arguments.skip_existing,
        tile: arguments.tile,
        ..Request::new(destination.clone(), arguments.size.or(plan.size).unwrap_or(DEFAULT_SIZE), frames, fps)
    };
    let mut job = Job::from_start(gpu, plan, request, inputs, files)?;
    job.unset_uniforms().shown().for_each(Diagnostic::print);
    job.caveats().into_iter().for_each(|caveat| Diagnostic::new(Severity::Warning, None, caveat).print());
    let (start, mut bar) = (Instant::now(), None);
    while unless_interrupted(job.step())? {
        let (done, total) = job.progress();
        if start.elapsed() > Duration::from_millis(500) {
            bar.get_or_insert_with(|| progress_bar(total)).set_position(done);
        }
    }
    job.finish().or_else(|failure| unless_interrupted(Err(failure)))
}

/// The frames to draw, and their rate. A filter takes from its clip what it is not told.
fn timing(arguments: &Render, destination: &Destination, plan: &Plan) -> Result<(Range<u64>, f64), String> {
    let clip = plan.filtered_clip().map(|filtered| filtered.clip);
    let fps = arguments.fps.unwrap_or_else(|| default_rate(plan));
    let is_video = matches!(destination, Destination::Video { .. });
    let holds_many =
        is_video || matches!(destination, Destination::Files { pattern: Some(_), .. } | Destination::StandardOutput);
    let whole_clip = clip.filter(|_| holds_many).map(|clip| 0..((clip.seconds(None, fps) * fps).round() as u64).max(1));
    let one_frame = arguments.frame.map(|frame| frame..frame + 1);
    let many = arguments.frames.clone().or(whole_clip.filter(|_| one_frame.is_none()));
    if many.is_none() && one_frame.is_none() && is_video {
        Err("a video needs a length: add `--frames 0..300` for five seconds at 60 frames a second".into())
    } else if many.is_none() && arguments.sweep.iter().any(|sweep| !sweep.has_own_frames()) {
        Err("a sweep needs frames to run over: add `--frames 0..120`".into())
    } else {
        Ok((many.or(one_frame).unwrap_or(0..1), fps))
    }
}

pub fn default_rate(plan: &Plan) -> f64 {
    plan.filtered_clip().map_or(DEFAULT_RATE, |FilteredClip { clip, .. }| {
        usual_rate(clip.length() as f64 / clip.seconds(None, DEFAULT_RATE))
    })
}

/// Containers round their times, so a measured rate is only near the whole or television rate that was meant.
fn usual_rate(measured: f64) -> f64 {
    let whole = measured.round();
    let nearest = if (measured - whole).abs() < (measured - whole / 1.001).abs() { whole } else { whole / 1.001 };
    if (nearest / measured - 1.0).abs() < 2e-3 { nearest } else { measured }
}

/// It draws only on a terminal, and clears itself when dropped.
fn progress_bar(total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::stderr()).with_style(style)
}

fn watch(arguments: &Render, destination: &Destination, path: PathBuf, options: Options) -> Result<(), Failure> {
    let gpu = Gpu::headless()?;
    let (sender, updates) = std::sync::mpsc::channel();
    let live = Live::start(Watching::new(arguments.poll), move |update| drop(sender.send(update)));
    live.open(path, options);
    loop {
        let Some(first) = unless_interrupted(Ok(updates.recv_timeout(Duration::from_millis(200)).ok()))? else {
            continue;
        };
        let update = updates.try_iter().last().unwrap_or(first);
        match export(arguments, destination, &gpu, update.loaded, &update.inputs) {
            Ok(()) => crate::diagnostic::tell(&format!("Wrote {}; waiting for a save", arguments.output.display())),
            Err(failure @ (Failure::Interrupted | Failure::ClosedPipe)) => return Err(failure),
            Err(failure) => failure.into_report().shown().for_each(Diagnostic::print),
        }
    }
}
