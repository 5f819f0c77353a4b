//! What is being traced, and what has come of it.

use crate::app::stage::Shot;
use crate::render::tracing::{Answer, Question, Spot};
use crate::trace::{Choices, Listing, Trace};
use std::sync::Arc;

pub struct Tracing {
    pub question: Question,
    /// The size of the pass that a pixel was chosen in.
    size: Option<[u32; 2]>,
    /// The latest, which may be to an earlier question.
    pub answer: Option<Result<Arc<Answer>, String>>,
    pub is_awaited: bool,
    /// The editor has yet to show the code that the question leads to.
    pub leads_editor: bool,
    choices: Choices,
    pub listing: Listing,
}

impl Tracing {
    pub fn new(question: Question) -> Self {
        let (choices, listing) = Default::default();
        Self { question, size: None, answer: None, is_awaited: true, leads_editor: true, choices, listing }
    }

    pub fn ask(&mut self, question: Question) {
        if question != self.question {
            self.leads_editor = true;
            self.is_awaited = true;
            self.size = self.size.filter(|_| question.pass == self.question.pass);
            self.question = question;
        }
    }

    pub fn answered(&self) -> Option<&Arc<Answer>> {
        self.answer.as_ref()?.as_ref().ok()
    }

    pub fn take_answer(&mut self, question: &Question, answer: Result<Arc<Answer>, String>) {
        self.is_awaited = *question != self.question;
        self.answer = Some(answer);
        self.choose(|_, _| {});
    }

    /// Changes which calls and turns are shown.
    pub fn choose(&mut self, change: impl FnOnce(&mut Choices, &Trace)) {
        self.listing = self.answered().cloned().map_or_else(Listing::default, |answer| {
            change(&mut self.choices, &answer.trace);
            Listing::new(&answer.trace, &self.choices)
        });
    }

    /// In texels, as it was last drawn.
    pub fn pass_size(&self, shot: &Shot) -> Option<[u32; 2]> {
        let passes = self.question.passes(&shot.plan, shot.moment.frame).ok()?;
        let [width, height, _] = shot.sizes[*shot.plan.passes[*passes.last()?].writes.first()?];
        Some([width, height])
    }

    /// Keeps the pixel at its place in the picture when that changes size.
    pub fn follow(&mut self, shot: &Shot) {
        let new = self.pass_size(shot);
        if let (Spot::Pixel(pixel), Some(old), Some(new)) = (&mut self.question.spot, self.size, new) {
            *pixel = [0, 1]
                .map(|axis| ((f64::from(pixel[axis]) + 0.5) * f64::from(new[axis]) / f64::from(old[axis])) as u32);
        }
        self.size = new;
    }
}
