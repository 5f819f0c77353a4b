//! Threads that link and warm up programs, so that the render thread never waits for the driver's compiler.
//!
//! A compile cannot be interrupted. So there are two threads: the newest text need not wait behind a long compile of
//! an older one. Each is given one program at a time, and there is no queue for stale work to sit in.

use super::crew::Crew;
use crate::base::Stage;
use crate::base::digest::Digest;
use crate::base::threads;
use crate::diagnostic::{Diagnostic, Report};
use crate::glsl::{Instrumented, Translation};
use crate::gpu::{Companion, Giver, Gpu, Handover, Program};
use crate::render::tracing::{self, Need};
use crate::render::{self, Inputs, Linked, Output};
use crate::scene::Plan;
use crate::source::Span;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

pub const COUNT: usize = 2;

/// One program that a build is waiting for.
#[derive(Clone)]
pub struct Wanted {
    pub shaders: Arc<Translation>,
    pub span: Span,
    /// None for one of the scene's own.
    pub tool: Option<(Need, Arc<Instrumented>)>,
}

/// The programs that a plan, or a look inside it, is waiting for.
pub struct Build {
    pub plan: Arc<Plan>,
    wanted: Vec<Wanted>,
    pub linked: Linked,
    pub failed: HashMap<Digest, Vec<Diagnostic>>,
    /// What the first frame will be drawn with, as near as is known.
    output: Output,
    inputs: Inputs,
}

impl Build {
    /// Of the plan's own programs. It takes what it can use from `ready`.
    pub fn new(plan: Arc<Plan>, ready: &[&Linked], output: Output, inputs: Inputs) -> Self {
        let find = |key: Digest| Some((key, ready.iter().find_map(|programs| programs.get(&key))?.clone()));
        let linked = plan.programs.iter().filter_map(|(shaders, _)| find(shaders.key)).collect();
        let wanted =
            plan.programs.iter().cloned().map(|(shaders, span)| Wanted { shaders, span, tool: None }).collect();
        Self { linked, ..Self::of(plan, wanted, output, inputs) }
    }

    pub fn of(plan: Arc<Plan>, wanted: Vec<Wanted>, output: Output, inputs: Inputs) -> Self {
        Self { plan, wanted, linked: Linked::new(), failed: HashMap::new(), output, inputs }
    }

    fn missing(&self) -> impl Iterator<Item = &Wanted> {
        let is_missing = |key: &Digest| !self.linked.contains_key(key) && !self.failed.contains_key(key);
        self.wanted.iter().filter(move |wanted| is_missing(&wanted.shaders.key))
    }

    pub fn is_complete(&self) -> bool {
        self.missing().next().is_none()
    }

    pub fn errors(&self) -> Report {
        let mut report = Report::default();
        report.extend(self.wanted.iter().filter_map(|wanted| self.failed.get(&wanted.shaders.key)).flatten().cloned());
        report
    }

    pub fn offer(&mut self, delivery: &Delivery) {
        match &delivery.program {
            Ok(program) if self.missing().any(|wanted| wanted.shaders.key == delivery.key) => {
                self.linked.insert(delivery.key, program.clone());
            }
            // Errors point into the text of the plan that they were found in.
            Err(errors) if Arc::ptr_eq(&self.plan, &delivery.plan) => {
                self.failed.insert(delivery.key, errors.clone());
            }
            _ => {}
        }
    }
}

#[derive(Clone)]
struct Job {
    plan: Arc<Plan>,
    wanted: Wanted,
    output: Output,
    inputs: Inputs,
}

/// From a compiler's thread.
pub struct Compiled {
    compiler: usize,
    /// None if the thread has no context, and has ended.
    program: Option<Product>,
}

pub struct Delivery {
    plan: Arc<Plan>,
    key: Digest,
    program: Result<Rc<Program>, Vec<Diagnostic>>,
}

struct Compiler {
    jobs: Sender<Job>,
    working_on: Option<Job>,
}

/// With no threads, the render thread compiles for itself.
#[derive(Default)]
pub struct Compilers(HashMap<usize, Compiler>);

impl Compilers {
    /// `contexts` must share with the render thread's.
    pub fn start(contexts: Vec<Companion>, crew: &Crew, deliver: impl Fn(Compiled) + Clone + Send + 'static) -> Self {
        let mut compilers = HashMap::new();
        for (compiler, context) in contexts.into_iter().enumerate() {
            let (jobs, inbox) = channel();
            let deliver = deliver.clone();
            let own_crew = crew.clone();
            let run = move || serve(context, &own_crew, &inbox, |program| deliver(Compiled { compiler, program }));
            if crew.spawn("compiler", run).is_ok() {
                compilers.insert(compiler, Compiler { jobs, working_on: None });
            }
        }
        Self(compilers)
    }

    /// Sets each idle thread to work on a build. With no threads it links one program itself, and then returns true.
    pub fn advance(&mut self, gpu: &Gpu, build: &mut Build) -> bool {
        if self.0.is_empty() {
            let Some(Wanted { shaders, span, .. }) = build.missing().next() else { return false };
            let program = render::link(gpu, shaders, span).map(Rc::new);
            build.offer(&Delivery { plan: build.plan.clone(), key: shaders.key, program });
            return true;
        }
        for wanted in build.missing() {
            // Instrumented programs take one thread at most, which leaves the other for the user's next edit.
            let is_in_the_way =
                |busy: &Wanted| busy.shaders.key == wanted.shaders.key || busy.tool.is_some() && wanted.tool.is_some();
            if self.0.values().flat_map(|compiler| &compiler.working_on).any(|job| is_in_the_way(&job.wanted)) {
                continue;
            }
            let Some(idle) = self.0.values_mut().find(|compiler| compiler.working_on.is_none()) else { break };
            let job = Job {
                plan: build.plan.clone(),
                wanted: wanted.clone(),
                output: build.output,
                inputs: build.inputs.clone(),
            };
            // A thread that has ended has said so, and the job is then given out again.
            let _ = idle.jobs.send(idle.working_on.insert(job).clone());
        }
        false
    }

    pub fn receive(&mut self, gpu: &Gpu, Compiled { compiler, program }: Compiled) -> Option<Delivery> {
        let Some(program) = program else {
            self.0.remove(&compiler);
            return None;
        };
        let program = program.map(|handover| Rc::new(handover.adopt(gpu)));
        let Job { plan, wanted, .. } = self.0.get_mut(&compiler)?.working_on.take()?;
        Some(Delivery { plan, key: wanted.shaders.key, program })
    }
}

type Product = Result<Handover, Vec<Diagnostic>>;

fn serve(context: Companion, crew: &Crew, inbox: &Receiver<Job>, deliver: impl Fn(Option<Product>)) {
    let Ok(gpu) = context.enter() else { return deliver(None) };
    match crew.work(|| Giver::new(&gpu)) {
        Ok(giver) => inbox.iter().for_each(|job| deliver(Some(crew.work(|| compile(&gpu, &giver, &job))))),
        Err(_) => deliver(None),
    }
    crew.retire(gpu);
}

fn compile(gpu: &Gpu, giver: &Giver, job: &Job) -> Product {
    let Wanted { shaders, span, tool } = &job.wanted;
    let attempt = threads::catch(|| {
        let start = Instant::now();
        let mut program = render::link(gpu, shaders, span)?;
        if !is_trivial(shaders, start.elapsed()) {
            program = match tool {
                Some((need, tool)) => tracing::warm_up(gpu, &job.plan, job.output, &job.inputs, (need, tool), program),
                None => render::warm_up(gpu, &job.plan, job.output, &job.inputs, shaders.key, program),
            };
            giver.let_go(shaders.has(Stage::Compute));
        }
        Ok(giver.hand_over(program))
    });
    attempt.unwrap_or_else(|cause| Err(vec![Diagnostic::error(span, format!("compiling this failed: {cause}"))]))
}

/// A few lines that link at once are warmed by their first slice, which is sooner than doing it twice.
fn is_trivial(shaders: &Translation, link_time: Duration) -> bool {
    let own = shaders.shaders.iter().filter(|shader| !shader.is_built_in);
    own.map(|shader| shader.body.len()).sum::<usize>() < 1500 && link_time < Duration::from_millis(10)
}
