//! The threads that turn bands into files, behind a bounded queue.

use super::bands::{Band, Queued, Rows};
use super::destination::cannot_write;
use super::{Destination, Layout, Request, pipe, still, video};
use crate::diagnostic::Failure;
use crate::source::atomic::Draft;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

pub struct Encoders {
    layout: Layout,
    pictures: Option<Sender<Rows>>,
    /// The picture that is being fed, and how many of its rows are still to come.
    current: Option<(Sender<Queued>, usize)>,
    workers: Vec<JoinHandle<Result<(), Failure>>>,
    has_failed: Arc<AtomicBool>,
    freed: (Sender<()>, Receiver<()>),
    queued: usize,
}

impl Encoders {
    /// `sound` is a WAV file for a video, which must be whole before the first band is sent.
    pub fn start(request: &Request, layout: Layout, sound: Option<&std::path::Path>) -> Result<Self, String> {
        const MOST_THREADS: usize = 8;
        let (sender, receiver) = channel::<Rows>();
        let receiver = Arc::new(Mutex::new(receiver));
        let has_failed = Arc::new(AtomicBool::new(false));
        let frames = request.frames.end - request.frames.start;
        let spawn = |mut write: Box<dyn FnMut(Rows) -> Result<(), Failure> + Send>| {
            let (receiver, has_failed) = (receiver.clone(), has_failed.clone());
            std::thread::spawn(move || {
                let next = || receiver.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
                std::iter::from_fn(next)
                    .try_for_each(&mut write)
                    .inspect_err(|_| has_failed.store(true, Ordering::SeqCst))
            })
        };
        let workers = match &request.destination {
            Destination::StandardOutput => {
                pipe::widen(&io::stdout());
                vec![spawn(Box::new(write_raw))]
            }
            Destination::Sound { .. } => Vec::new(),
            Destination::Video { path, container } => {
                let mut video = video::Encoder::start(path, *container, layout, request, sound)?;
                vec![spawn(Box::new(move |rows| Ok(video.write(rows)?)))]
            }
            files @ Destination::Files { .. } => {
                let threads =
                    std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS).min(frames as usize);
                let worker = |files: Destination| spawn(Box::new(move |rows| Ok(write_file(&files, rows)?)));
                std::iter::repeat_n(files.clone(), threads).map(worker).collect()
            }
        };
        Ok(Self { layout, pictures: Some(sender), current: None, workers, has_failed, freed: channel(), queued: 0 })
    }

    pub fn is_one_thread(&self) -> bool {
        self.workers.len() == 1
    }

    /// Whether [`Self::send`] would wait.
    pub fn is_full(&mut self) -> bool {
        self.queued -= self.freed.1.try_iter().count();
        self.queued > self.workers.len() && !self.has_failed.load(Ordering::SeqCst)
    }

    pub fn wait_for_room(&mut self) {
        while self.is_full() {
            // The timeout covers a worker that fails while every band is with the others.
            if self.freed.1.recv_timeout(Duration::from_millis(50)).is_ok() {
                self.queued -= 1;
            }
        }
    }

    pub fn send(&mut self, frame: u64, band: Band) -> Result<(), Failure> {
        self.wait_for_room();
        if self.has_failed.load(Ordering::SeqCst) {
            return self.finish();
        }
        // A send fails only to a worker that has set `has_failed`, which the next call sees.
        let (bands, missing) = self.current.take().unwrap_or_else(|| {
            let (sender, receiver) = channel();
            if let Some(pictures) = &self.pictures {
                let _ = pictures.send(Rows::new(frame, self.layout, receiver));
            }
            (sender, self.layout.rows())
        });
        self.queued += 1;
        let missing = missing - band.rows;
        let _ = bands.send(Queued { band, freed: self.freed.0.clone() });
        self.current = (missing > 0).then_some((bands, missing));
        Ok(())
    }

    /// Tells the workers that no more is coming, and says whether they are done.
    pub fn close(&mut self) -> bool {
        (self.pictures, self.current) = (None, None);
        self.workers.iter().all(JoinHandle::is_finished)
    }

    /// Waits for the workers. Each has removed any file that it could not complete.
    pub fn finish(&mut self) -> Result<(), Failure> {
        self.close();
        let crashed = || Err(Failure::Other("an encoder stopped unexpectedly".into()));
        let results: Vec<_> =
            self.workers.drain(..).map(|worker| worker.join().unwrap_or_else(|_| crashed())).collect();
        results.into_iter().collect()
    }
}

impl Drop for Encoders {
    fn drop(&mut self) {
        // The job was abandoned or has already reported.
        let _ = self.finish();
    }
}

fn write_file(files: &Destination, rows: Rows) -> Result<(), String> {
    let (Some(path), Some(format)) = (files.path(rows.frame), files.still()) else { return Ok(()) };
    let write = || {
        let draft = Draft::new(&path)?;
        still::write(format, rows, draft.file.as_file())?;
        draft.commit()
    };
    write().map_err(|error| cannot_write(&path, &error))
}

fn write_raw(rows: Rows) -> Result<(), Failure> {
    let mut output = pipe::standard_output();
    rows.write_to(&mut output).and_then(|()| output.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Other(cannot_write("standard output".as_ref(), &error)),
    })
}
