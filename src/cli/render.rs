//! `glibpad render`.

use super::arguments::Render;
use crate::diagnostic::{Diagnostic, Severity};
use crate::export::{Destination, Job, Request};
use crate::failure::Failure;
use crate::gpu::Gpu;
use crate::live::Live;
use crate::render::{self, Inputs};
use crate::scene::{self, Loaded, Options};
use crate::source::Files;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const DEFAULT_SIZE: [u32; 2] = [600, 600];

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn run(arguments: &Render) -> Result<(), Failure> {
    let destination = Destination::parse(&arguments.output)?;
    match destination {
        Destination::StandardOutput if std::io::stdout().is_terminal() => {
            return Err("raw frames are not for a terminal; pipe them to a program or a file".to_owned().into());
        }
        Destination::Video { .. } if arguments.frames.is_none() && arguments.frame.is_none() => {
            return Err("a video needs a length: add `--frames 0..300` for five seconds at 60 frames a second"
                .to_owned()
                .into());
        }
        // No file could be left half written, so a signal may simply end the process.
        Destination::StandardOutput => {}
        _ => catch_interrupts(),
    }
    if arguments.frames.is_none() && arguments.sweep.iter().any(|sweep| !sweep.has_own_frames()) {
        return Err("a sweep needs frames to run over: add `--frames 0..120`".to_owned().into());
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
    export(arguments, &destination, &gpu?, loaded, &files)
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
    let frame = arguments.frame.unwrap_or(0);
    let request = Request {
        supersample: arguments.supersample,
        samples: arguments.samples,
        alpha: arguments.alpha,
        unit: arguments.unit.clone(),
        takes_whole_sound: arguments.frames.is_none()
            && arguments.frame.is_none()
            && matches!(destination, Destination::Sound { .. }),
        sweeps: arguments.sweep.clone(),
        skip_existing: arguments.skip_existing,
        tile: arguments.tile,
        ..Request::new(
            destination.clone(),
            arguments.size.or(plan.size).unwrap_or(DEFAULT_SIZE),
            arguments.frames.clone().unwrap_or(frame..frame + 1),
            arguments.fps,
        )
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

/// It draws only on a terminal, and clears itself when dropped.
fn progress_bar(total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::stderr()).with_style(style)
}

fn watch(arguments: &Render, destination: &Destination, path: PathBuf, options: Options) -> Result<(), Failure> {
    let gpu = Gpu::headless()?;
    let (sender, updates) = std::sync::mpsc::channel();
    let live = Live::start(arguments.poll, move |update| drop(sender.send(update)));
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
