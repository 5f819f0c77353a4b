//! The render thread's loop: it takes its orders, then gives the scene, the export and the gallery a turn each.

use super::compilers::{Compiled, Compilers};
use super::courtesy::Courtesy;
use super::exporting::{self, Export, Outcome};
use super::gallery::{self, Gallery};
use super::messages::{Activity, ExportNews, News, Order, SceneNews, Wishes};
use super::player::{Player, Turn};
use super::publisher::Publisher;
use super::session::Session;
use super::tracer;
use crate::base::threads;
use crate::diagnostic::Diagnostic;
use crate::export::Request;
use crate::gpu::{self, Gpu};
use crate::render::{Pace, Viewer};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

pub enum Letter {
    Order(Order),
    Compiled(Compiled),
}

pub struct Worker {
    gpu: Gpu,
    pace: Pace,
    viewer: Rc<Viewer>,
    publisher: Publisher,
    send: Box<dyn Fn(News)>,
    session: Session,
    /// Waits for a frame that cannot be abandoned.
    ordered_export: Option<(Box<Request>, Vec<PathBuf>)>,
    export: Option<Export>,
    gallery: Gallery,
    /// The window has taken the last shot.
    is_seen: bool,
    courtesy: Courtesy,
    activity: Activity,
    /// After all that holds programs, which must be deleted while the contexts that linked them are still there.
    compilers: Compilers,
    #[cfg(test)]
    settled: Option<std::sync::mpsc::Sender<()>>,
}

impl Worker {
    /// `shares` says that the window's context can use this one's textures.
    pub fn new(gpu: Gpu, shares: bool, pace: Pace, compilers: Compilers, send: Box<dyn Fn(News)>) -> Self {
        let viewer = Rc::new(Viewer::new(&gpu));
        Self {
            publisher: Publisher::new(&gpu, viewer.clone(), shares),
            gpu,
            pace,
            viewer,
            compilers,
            send,
            session: Session::default(),
            ordered_export: None,
            export: None,
            gallery: Gallery::default(),
            is_seen: true,
            courtesy: Courtesy::default(),
            activity: Activity::None,
            #[cfg(test)]
            settled: None,
        }
    }

    pub fn run(mut self, inbox: &Receiver<Letter>) {
        while let Err(cause) = threads::catch(|| self.serve(inbox)) {
            self.recover(&cause);
        }
    }

    /// Whatever was under way may be in any state, so it is all thrown away.
    fn recover(&mut self, cause: &str) {
        self.session = std::mem::take(&mut self.session).emptied();
        self.gallery = Gallery::default();
        if self.export.take().is_some() | self.ordered_export.take().is_some() {
            (self.send)(News::Export(ExportNews::Ended(Err("the export was stopped by a fault".into()))));
        }
        let problem = Diagnostic::unplaced(format!("drawing stopped at a fault in glibpad: {cause}"));
        let news =
            self.session.note_problems(Some(problem.hint("your text is safe; edit it, or press R, to try again")));
        self.tell(news);
    }

    fn serve(&mut self, inbox: &Receiver<Letter>) {
        let mut due = Some(Instant::now());
        loop {
            let patience = due.map_or(Duration::MAX, |due| due.saturating_duration_since(Instant::now()));
            let first = match inbox.recv_timeout(patience) {
                Err(RecvTimeoutError::Disconnected) => return,
                letter => letter.ok(),
            };
            if first.into_iter().chain(inbox.try_iter()).try_for_each(|letter| self.read(letter)).is_break() {
                return;
            }
            let is_work_long = self.export.is_some() || self.session.player.as_ref().is_some_and(Player::is_frame_long);
            due = self.courtesy.wait_until(is_work_long);
            if due.is_some() {
                continue;
            }
            let scene_due = [self.load(), self.start_export(), self.play(), self.trace()].into_iter().flatten().min();
            due = [scene_due, self.sound(), self.export(), self.fill_gallery()].into_iter().flatten().min();
            let activity = self.session.activity();
            if std::mem::replace(&mut self.activity, activity) != activity {
                self.tell(Some(SceneNews::Activity(activity)));
            }
            #[cfg(test)]
            self.settled.take_if(|_| activity == Activity::None && scene_due.is_none_or(|due| due > Instant::now()));
            if self.gpu.is_lost() {
                return (self.send)(News::Fatal(gpu::LOST.into()));
            }
        }
    }

    fn tell(&self, news: Option<SceneNews>) {
        if let Some(news) = news {
            (self.send)(News::Scene(self.session.id, news));
        }
    }

    fn read(&mut self, letter: Letter) -> ControlFlow<()> {
        match letter {
            Letter::Order(Order::Stop) => return ControlFlow::Break(()),
            Letter::Order(order) => self.obey(order),
            Letter::Compiled(compiled) => {
                if let Some(delivery) = self.compilers.receive(&self.gpu, compiled) {
                    self.session.offer(&delivery);
                    self.gallery.offer(&delivery);
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn obey(&mut self, order: Order) {
        match (order, &mut self.session.player) {
            (Order::Open(id, path), _) => {
                self.session = Session::new(id, path);
                self.publisher.forget_scene();
                self.activity = Activity::None;
                self.is_seen = true;
            }
            (Order::Load(path, loaded), _) if path == self.session.path => {
                let news = self.session.load(loaded);
                self.tell(news);
            }
            (Order::Wish(wishes), _) => self.wish(*wishes),
            (Order::Key(code, is_down), Some(player)) => player.keys().set(code, is_down),
            (Order::ReleaseKeys, Some(player)) => player.keys().release_all(),
            (Order::Press(button), Some(player)) => player.press(button),
            (Order::Step, Some(player)) => player.step(),
            (Order::Scrub(seconds), Some(player)) => player.scrub(seconds),
            (Order::Restart, Some(player)) => player.restart(),
            (Order::Restart, None) => {
                let news = self.session.last_load.take().and_then(|loaded| self.session.load(loaded));
                self.tell(news);
            }
            (Order::Seen, _) => self.is_seen = true,
            (Order::Claim(claim), _) => self.courtesy.note(claim),
            (Order::Pick(at), Some(player)) => match player.renderer.pick(&player.inputs(), at) {
                Ok(object) => self.tell(Some(SceneNews::Picked(object))),
                Err(problem) => (self.send)(News::Trouble(problem)),
            },
            (Order::Fit(channel), _) => self.tell(self.publisher.fit(channel).map(SceneNews::Fitted)),
            (Order::Gallery(is_open), _) => self.gallery.is_open = is_open,
            (Order::Export(request, files), _) => self.ordered_export = Some((request, files)),
            (Order::CancelExport, _) => {
                if self.export.take().is_some() | self.ordered_export.take().is_some() {
                    (self.send)(News::Export(ExportNews::Cancelled));
                }
            }
            #[cfg(test)]
            (Order::Panic, _) => panic!("a test asked for it"),
            #[cfg(test)]
            (Order::LoseContext, _) => self.gpu.pretend_lost(),
            #[cfg(test)]
            (Order::Settle(answer), _) => self.settled = Some(answer),
            (Order::Load(..) | Order::Step | Order::Scrub(_) | Order::Pick(_) | Order::Stop, _) => {}
            (Order::Key(..) | Order::ReleaseKeys | Order::Press(_), None) => {}
        }
    }

    fn wish(&mut self, wishes: Wishes) {
        if wishes.expression.is_none() {
            self.publisher.forget_painting();
        }
        if wishes.texel != self.session.wishes.texel {
            let shot = self.publisher.read_again(wishes.texel);
            self.tell(shot.map(|shot| SceneNews::Shot(Box::new(shot))));
        }
        self.session.wish(wishes);
    }

    // Each of these takes a turn, and says when it wants its next.

    fn load(&mut self) -> Option<Instant> {
        let has_compiled = self.session.compile(&self.gpu, &mut self.compilers);
        let news = self.session.install(&self.gpu, &self.viewer, self.pace);
        self.tell(news);
        has_compiled.then(Instant::now)
    }

    fn play(&mut self) -> Option<Instant> {
        let player = self.session.player.as_mut()?;
        player.renderer.pace = if self.courtesy.is_window_quiet() { self.pace.relaxed() } else { self.pace };
        let failure = match player.take_turn(self.is_seen) {
            Turn::Idle(due) => return due,
            Turn::Working => return Some(Instant::now()),
            Turn::Failed(problem) => Some(problem),
            Turn::Finished => match self.publisher.shoot(player, self.session.wishes.texel) {
                Ok(shot) => {
                    self.is_seen = false;
                    self.session.tracer.note_frame();
                    self.tell(Some(SceneNews::Shot(Box::new(shot))));
                    self.session.dead_programs.clear();
                    None
                }
                Err(cause) => Some(Diagnostic::unplaced(format!("cannot show the picture: {cause}"))),
            },
        };
        let news = self.session.note_problems(failure);
        self.tell(news);
        Some(Instant::now())
    }

    fn trace(&mut self) -> Option<Instant> {
        let Session { tracer, player, wishes, .. } = &mut self.session;
        let (outcomes, due) = tracer.take_turn(&self.gpu, player.as_ref()?, wishes, &mut self.compilers);
        for outcome in outcomes {
            let news = match outcome {
                tracer::Outcome::Traced(question, answer) => Some(SceneNews::Traced(question, answer)),
                tracer::Outcome::Painted(painting) => self
                    .publisher
                    .paint(*painting, self.session.wishes.texel)
                    .map(|shot| SceneNews::Shot(Box::new(shot))),
            };
            self.tell(news);
        }
        due
    }

    fn sound(&mut self) -> Option<Instant> {
        let Session { sound, player, wishes, .. } = &mut self.session;
        sound.take_turn(player.as_ref()?, &wishes.values).map_err(|problem| (self.send)(News::Trouble(problem))).ok()?
    }

    fn start_export(&mut self) -> Option<Instant> {
        let player = &mut self.session.player;
        let (request, files) =
            self.ordered_export.take_if(|_| player.as_mut().is_none_or(|player| player.make_way()))?;
        let started = match player {
            Some(player) => Export::start(&self.gpu, self.session.id, player, *request, &files),
            None => Err("there is no picture yet".into()),
        };
        let news = match started {
            Ok((export, news)) => {
                self.export = Some(export);
                news
            }
            Err(problem) => ExportNews::Refused(problem),
        };
        (self.send)(News::Export(news));
        Some(Instant::now())
    }

    fn export(&mut self) -> Option<Instant> {
        let mut export = self.export.take()?;
        let followed = self.session.player.as_ref().filter(|_| export.follows == Some(self.session.id));
        let pause = match export.take_turn(followed.map(|player| player.inputs()).as_ref()) {
            Outcome::Working => Duration::ZERO,
            Outcome::Waiting => exporting::ENCODER_POLL,
            Outcome::Encoded => return self.end_export(export.finish()),
            Outcome::Failed(problem) => {
                drop(export);
                return self.end_export(Err(problem));
            }
        };
        if let Some(news) = export.progress() {
            (self.send)(News::Export(news));
        }
        self.export = Some(export);
        Some(Instant::now() + pause)
    }

    fn end_export(&self, outcome: Result<(), String>) -> Option<Instant> {
        (self.send)(News::Export(ExportNews::Ended(outcome)));
        None
    }

    fn fill_gallery(&mut self) -> Option<Instant> {
        match self.gallery.take_turn(&self.gpu, &mut self.compilers, self.pace) {
            gallery::Work::None => return None,
            gallery::Work::Some => {}
            // Without its thumbnail a scene can still be opened.
            gallery::Work::Picture(index, picture) => {
                if let Ok(loan) = self.publisher.lend_finished(picture) {
                    (self.send)(News::Thumbnail(index, loan));
                }
            }
        }
        Some(Instant::now())
    }
}
