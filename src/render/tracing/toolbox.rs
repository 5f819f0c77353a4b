//! The instrumented programs of one plan, and the targets that they draw into.

use crate::base::digest::Digest;
use crate::glsl::{self, Instrument, Instrumented, Translation, tape};
use crate::gpu::{Gpu, Program, Tape};
use crate::render::{Linked, link};
use crate::scene::{Call, Plan};
use crate::source::Span;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;
use std::sync::Arc;

/// One program with one instrument.
#[derive(Clone)]
pub struct Need {
    pub original: Arc<Translation>,
    pub instrument: Instrument,
}

impl Need {
    pub(super) fn new(call: &Call, instrument: Instrument) -> Self {
        Self { original: call.shaders.clone(), instrument }
    }

    /// Two programs that the driver could not tell apart may still come from different texts.
    fn key(&self) -> (*const Translation, Instrument) {
        (Arc::as_ptr(&self.original), self.instrument.clone())
    }
}

#[derive(Clone)]
pub struct Tool {
    pub instrumented: Arc<Instrumented>,
    pub program: Rc<Program>,
}

pub struct Toolbox {
    pub plan: Arc<Plan>,
    instrumented: HashMap<(*const Translation, Instrument), Result<Arc<Instrumented>, String>>,
    pub linked: Linked,
    capture_tape: Option<Rc<Tape>>,
    step_tape: Option<Rc<Tape>>,
}

impl Toolbox {
    pub fn new(plan: Arc<Plan>) -> Self {
        Self { plan, instrumented: HashMap::new(), linked: Linked::new(), capture_tape: None, step_tape: None }
    }

    /// Says whether the plan is a new one. An edit may leave most programs as they were, so they are kept for now.
    pub fn follow(&mut self, plan: &Arc<Plan>) -> bool {
        let is_new = !Arc::ptr_eq(&self.plan, plan);
        if is_new {
            self.instrumented.clear();
            self.plan = plan.clone();
        }
        is_new
    }

    pub fn instrument(&mut self, need: &Need) -> Result<Arc<Instrumented>, String> {
        let make = || glsl::instrument(&need.original, &need.instrument, &self.plan.texts).map(Arc::new);
        self.instrumented.entry(need.key()).or_insert_with(make).clone()
    }

    /// Takes programs that have been linked elsewhere, and lets go of those that the plan has no use for.
    pub fn take(&mut self, linked: Linked) {
        let keys: Vec<Digest> = self.instrumented.values().flatten().map(|it| it.translation.key).collect();
        self.linked.extend(linked);
        self.linked.retain(|key, _| keys.contains(key));
    }

    /// Makes the programs here and now.
    pub fn link(&mut self, gpu: &Gpu, needs: &[Need]) -> Result<(), String> {
        for need in needs {
            let translation = self.instrument(need)?.translation.clone();
            if let Entry::Vacant(entry) = self.linked.entry(translation.key) {
                let program =
                    link(gpu, &translation, &Self::place_of(need)).map_err(|errors| Self::refusal(&errors))?;
                entry.insert(Rc::new(program));
            }
        }
        Ok(())
    }

    pub fn place_of(need: &Need) -> Span {
        need.original.shaders[0].source.span(0..0)
    }

    pub fn refusal(errors: &[crate::diagnostic::Diagnostic]) -> String {
        let first = errors.first().map(|error| error.one_line()).unwrap_or_default();
        format!("the driver refuses the instrumented copy of this program: {first}")
    }

    pub(super) fn tool(&self, call: &Call, instrument: Instrument) -> Result<Tool, String> {
        let unready = || format!("the program `{}` has not been instrumented", call.name);
        let instrumented = self.instrumented.get(&Need::new(call, instrument).key()).ok_or_else(unready)?.clone()?;
        let program = self.linked.get(&instrumented.translation.key).ok_or_else(unready)?.clone();
        Ok(Tool { instrumented, program })
    }

    pub(super) fn capture_tape(&mut self, gpu: &Gpu, size: [u32; 2]) -> Result<Rc<Tape>, String> {
        let kept = self.capture_tape.take().filter(|tape| tape.size == size);
        Ok(self.capture_tape.insert(kept.map_or_else(|| Tape::new(gpu, size, 4).map(Rc::new), Ok)?).clone())
    }

    pub(super) fn step_tape(&mut self, gpu: &Gpu) -> Result<Rc<Tape>, String> {
        let kept = self.step_tape.take();
        Ok(self.step_tape.insert(kept.map_or_else(|| Tape::new(gpu, tape::SIZE, 2).map(Rc::new), Ok)?).clone())
    }
}
