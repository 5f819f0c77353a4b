//! Linked programs, kept by their source, and which parameter feeds each of their uniforms.

use crate::base::digest::Digest;
use crate::diagnostic::{Diagnostic, Report};
use crate::glsl::vocabulary::version_name;
use crate::glsl::{self, Coverage, Opaque, Translation};
use crate::gpu::{BuildError, Gpu, Program};
use crate::scene::{Call, Loaded, Pass, Plan};
use crate::source::Span;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

/// Programs by the keys of their translations.
pub type Linked = HashMap<Digest, Rc<Program>>;

#[derive(Default)]
pub struct Programs {
    pub linked: Linked,
    /// By the program's key and its parameters.
    wirings: HashMap<(Digest, Range<usize>), Wiring>,
}

pub struct Wiring {
    pub program: Rc<Program>,
    /// One for each of the program's uniforms.
    pub sources: Vec<Feed>,
}

pub enum Feed {
    /// Parameters, each with the array element that it starts at.
    Parameters(Vec<(usize, usize)>),
    /// For each element, its place among the call's bindings.
    Units(Vec<Option<usize>>),
    Placing(Placing),
}

/// The translator's own uniforms, which let a shader believe that it is run whole and at full size.
#[derive(Clone, Copy, PartialEq)]
pub enum Placing {
    Tile,
    TileOrigin,
    PixelSize,
    FirstGroup,
    GroupCount,
    FirstInstance,
}

impl Programs {
    /// Links whichever of the plan's programs are not `ready`.
    pub fn build(gpu: &Gpu, plan: &Plan, ready: &Linked, coverage: Coverage) -> Result<Self, Report> {
        let mut linked = Linked::new();
        let mut report = Report::default();
        for (shaders, span) in &plan.programs {
            let kept = linked.get(&shaders.key).or(ready.get(&shaders.key)).cloned();
            match kept.map_or_else(|| link_for(coverage, gpu, shaders, span).map(Rc::new), Ok) {
                Ok(program) => drop(linked.insert(shaders.key, program)),
                Err(errors) => report.extend(errors),
            }
        }
        if report.has_errors() { Err(report) } else { Ok(Self::wire(plan, linked)) }
    }

    pub fn wire(plan: &Plan, linked: Linked) -> Self {
        let mut programs = Self::default();
        for call in plan.passes.iter().flat_map(Pass::calls) {
            if let Some(program) = linked.get(&call.shaders.key) {
                programs.connect(plan, call, program);
            }
        }
        Self { linked, ..programs }
    }

    pub fn connect(&mut self, plan: &Plan, call: &Call, program: &Rc<Program>) {
        self.wirings.entry((call.shaders.key, call.parameters.clone())).or_insert_with(|| wire(program, call, plan));
    }

    /// None only in a warm-up, which has just the new programs.
    pub fn wiring(&self, call: &Call) -> Option<&Wiring> {
        self.wirings.get(&(call.shaders.key, call.parameters.clone()))
    }
}

/// The plan and its warnings, if it can be run. If not, its shaders are still compiled, so that one load reports every error.
pub fn accept(gpu: &Gpu, Loaded { plan, mut report, .. }: Loaded) -> Result<(Arc<Plan>, Report), Report> {
    match plan {
        Some(plan) if !report.has_errors() => return Ok((plan, report)),
        Some(plan) => report.extend(
            Programs::build(gpu, &plan, &Linked::new(), Coverage::AnyPart)
                .err()
                .unwrap_or_default()
                .all()
                .iter()
                .cloned(),
        ),
        None => {}
    }
    Err(report)
}

pub fn link(gpu: &Gpu, translation: &Translation, span: &Span) -> Result<Program, Vec<Diagnostic>> {
    link_for(Coverage::AnyPart, gpu, translation, span)
}

fn link_for(coverage: Coverage, gpu: &Gpu, translation: &Translation, span: &Span) -> Result<Program, Vec<Diagnostic>> {
    let version = gpu.capabilities.glsl;
    let stages = translation
        .shaders
        .iter()
        .map(|shader| (format!("a {} shader", shader.stage.name()), shader.stage.since(), span));
    let images =
        translation.uniforms.iter().filter(|uniform| matches!(uniform.opaque(), Some((Opaque::Image { .. }, _))));
    let images = images.map(|uniform| ("image load and store".to_owned(), 420, &uniform.span));
    let storage = translation.storage.iter().map(|storage| match storage.is_counters {
        true => ("an atomic counter".to_owned(), 420, &storage.span),
        false => ("a storage buffer".to_owned(), 430, &storage.span),
    });
    let mut needs = stages.chain(images).chain(storage);
    if let Some((feature, since, span)) = needs.find(|(_, since, _)| *since > version) {
        let [since, version] = [since, version].map(|number| version_name(number)[..3].to_owned());
        let error = Diagnostic::error(span, format!("{feature} needs OpenGL {since}, and this driver has {version}"));
        return Err(vec![error.hint("`glibpad info` shows the driver; macOS stops at 4.1")]);
    }
    let sources: Vec<_> =
        translation.shaders.iter().map(|shader| (shader.stage, shader.text(version, coverage))).collect();
    Program::new(gpu, &sources).map_err(|error| match error {
        BuildError::Compile(logs) => logs
            .iter()
            .flat_map(|(index, log)| glsl::explain_compile_log(&translation.shaders[*index], log, version))
            .collect(),
        BuildError::Link(log) => vec![glsl::explain_link_log(translation, &log, span)],
    })
}

fn wire(program: &Rc<Program>, call: &Call, plan: &Plan) -> Wiring {
    let mut by_name: HashMap<&str, Vec<(usize, usize)>> = HashMap::new();
    // Backwards, so that `name[2]` from the script is laid over the bare `name` that follows it.
    for index in call.parameters.clone().rev() {
        let (name, element) = split_element(&plan.parameters[index].name);
        by_name.entry(name).or_default().push((index, element));
    }
    let feed = |uniform: &crate::gpu::Uniform| {
        let name = glsl::restore_user_names(&uniform.name);
        let binding =
            |element: usize| call.bindings.iter().position(|binding| split_element(&binding.name) == (&name, element));
        match name.as_str() {
            "gl_Tile" => Feed::Placing(Placing::Tile),
            "gl_TileOrigin" => Feed::Placing(Placing::TileOrigin),
            "gl_PixelSize" => Feed::Placing(Placing::PixelSize),
            "gl_FirstGroup" => Feed::Placing(Placing::FirstGroup),
            "gl_FirstInstance" => Feed::Placing(Placing::FirstInstance),
            "gl_NumWorkGroups" => Feed::Placing(Placing::GroupCount),
            _ if uniform.ty.is_none() => Feed::Units((0..uniform.initial.len()).map(binding).collect()),
            _ => Feed::Parameters(by_name.get(name.as_str()).cloned().unwrap_or_default()),
        }
    };
    Wiring { program: program.clone(), sources: program.uniforms.iter().map(feed).collect() }
}

fn split_element(name: &str) -> (&str, usize) {
    let split = || name.strip_suffix(']')?.rsplit_once('[').and_then(|(base, index)| Some((base, index.parse().ok()?)));
    split().unwrap_or((name, 0))
}
