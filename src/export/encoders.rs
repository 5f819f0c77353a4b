//! The threads that turn bands into files, behind a bounded queue.

use super::bands::{Band, Bands};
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
    pictures: Option<Sender<Bands>>,
    /// The picture that is being fed, and how many of its bytes are still to come.
    current: Option<(Sender<Band>, usize)>,
    workers: Vec<JoinHandle<Result<(), Failure>>>,
    has_failed: Arc<AtomicBool>,
    freed: (Sender<Vec<u8>>, Receiver<Vec<u8>>),
    spare: Vec<Vec<u8>>,
    queued: usize,
}

impl Encoders {
    /// `sound` is a WAV file for a video, which must be whole before the first band is sent.
    pub fn start(request: &Request, layout: Layout, sound: Option<&std::path::Path>) -> Result<Self, String> {
        const MOST_THREADS: usize = 8;
        let (sender, receiver) = channel::<Bands>();
        let receiver = Arc::new(Mutex::new(receiver));
        let has_failed = Arc::new(AtomicBool::new(false));
        let frames = request.frames.end - request.frames.start;
        let spawn = |mut write: Box<dyn FnMut(Bands) -> Result<(), Failure> + Send>| {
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
                vec![spawn(Box::new(move |bands| Ok(video.write(bands)?)))]
            }
            files @ Destination::Files { .. } => {
                let threads =
                    std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS).min(frames as usize);
                let worker = |files: Destination| spawn(Box::new(move |bands| Ok(write_file(&files, layout, bands)?)));
                std::iter::repeat_n(files.clone(), threads).map(worker).collect()
            }
        };
        let (pictures, spare) = (Some(sender), Vec::new());
        Ok(Self { layout, pictures, current: None, workers, has_failed, freed: channel(), spare, queued: 0 })
    }

    /// Memory for a band, holding anything. Reusing it saves a page fault for every few rows.
    pub fn buffer(&mut self, length: usize) -> Vec<u8> {
        let mut bytes = self.spare.pop().unwrap_or_default();
        bytes.resize(length, 0);
        bytes
    }

    /// False if no band came back in time.
    fn reclaim(&mut self, patience: Duration) -> bool {
        let Ok(bytes) = self.freed.1.recv_timeout(patience) else { return false };
        self.spare.push(bytes);
        self.queued -= 1;
        true
    }

    /// Whether [`Self::send`] would wait.
    pub fn is_full(&mut self) -> bool {
        while self.reclaim(Duration::ZERO) {}
        self.queued > self.workers.len() && !self.has_failed.load(Ordering::SeqCst)
    }

    pub fn send(&mut self, frame: u64, bytes: Vec<u8>) -> Result<(), Failure> {
        while self.is_full() {
            // The timeout covers a worker that fails while every band is with the others.
            self.reclaim(Duration::from_millis(50));
        }
        if self.has_failed.load(Ordering::SeqCst) {
            return self.finish();
        }
        // A send fails only to a worker that has set `has_failed`, which the next call sees.
        let (bands, missing) = self.current.take().unwrap_or_else(|| {
            let ((sender, receiver), missing) = (channel(), self.layout.picture_bytes());
            let _ = self.pictures.as_ref().map(|pictures| pictures.send(Bands { frame, receiver, missing }));
            (sender, missing)
        });
        self.queued += 1;
        let missing = missing - bytes.len();
        let _ = bands.send(Band { bytes, freed: self.freed.0.clone() });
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

fn write_file(files: &Destination, layout: Layout, bands: Bands) -> Result<(), String> {
    let (Some(path), Some(format)) = (files.path(bands.frame), files.still()) else { return Ok(()) };
    let write = || {
        let draft = Draft::new(&path)?;
        still::write(format, layout, bands, draft.file.as_file())?;
        draft.commit()
    };
    write().map_err(|error| cannot_write(&path, &error))
}

fn write_raw(mut bands: Bands) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    bands.try_for_each(|band| output.write_all(&band?.bytes)).and_then(|()| output.flush()).map_err(|error| match error
        .kind()
    {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Other(cannot_write("standard output".as_ref(), &error)),
    })
}
