//! The current shaders, and the programs that `Program` lines make of them.

use super::buffers::Buffers;
use super::parameters::{self, Naming, UnitUse};
use super::preludes::Preludes;
use super::textures::{Reader, Textures};
use super::{Binding, Call, Parameter};
use crate::base::digest::Digest;
use crate::base::{Base, Stage, Type};
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::glsl::{self, Calling, Loose, Opaque, Request, Translation};
use crate::picture::{Format, Kind};
use crate::script::{Derived, FileName, Uniform, Widget};
use crate::source::{Source, Span};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

/// The name of the program that draws before any `Program` line.
const PLAIN_PROGRAM: &str = "Color";

#[derive(Default)]
pub struct Programs {
    pub linked: Vec<(Arc<Translation>, Span)>,
    pub requests: Vec<(Request, Span)>,
    pub loose: Option<Arc<Loose>>,
    pub parameters: Vec<Parameter>,
    pub timer_period: f64,
    pub preludes: Preludes,
    pub calling: Calling,
    /// From `Controls`.
    pub shared: Option<(String, Vec<Uniform>)>,
    pub geometry_input: Option<&'static str>,
    pub geometry_output: Option<&'static str>,
    /// None for a file that could not be read.
    stages: BTreeMap<Stage, Option<Arc<Source>>>,
    /// A shader line that no `Program` has followed yet.
    pub unlinked: Option<Span>,
    translations: HashMap<Digest, Option<Arc<Translation>>>,
    names: HashMap<String, (Span, u32)>,
    current: Current,
}

#[derive(Default)]
enum Current {
    #[default]
    None,
    /// Already reported, so draws are passed over in silence.
    Broken,
    Ready(Program),
}

struct Program {
    name: String,
    span: Span,
    request: Request,
    parameters: Range<usize>,
    units: Vec<UnitUse>,
    given: Arc<[Uniform]>,
}

impl Programs {
    pub fn set_shader(&mut self, stage: Stage, file: Option<&FileName>, files: &mut Files, report: &mut Report) {
        self.stages.remove(&stage);
        let Some(file) = file else { return };
        self.stages.remove(&Stage::Compute);
        let source = files.find_text(&file.name, &file.span, report);
        self.stages.insert(stage, report.take(source));
        self.unlinked = Some(file.span.clone());
    }

    pub fn link(
        &mut self,
        name: &str,
        uniforms: &[Uniform],
        span: &Span,
        textures: &Textures,
        files: &mut Files,
        report: &mut Report,
    ) {
        (self.current, self.unlinked) = (Current::Broken, None);
        let is_compute = self.stages.contains_key(&Stage::Compute);
        let stages = self.stages.iter().filter(|(stage, _)| !is_compute || **stage == Stage::Compute);
        let Some(sources) = stages.map(|(stage, source)| Some((*stage, source.clone()?))).collect() else { return };
        let Some(surroundings) = self.preludes.surroundings() else { return };
        if !is_compute
            && self.stages.contains_key(&Stage::TessControl)
            && !self.stages.contains_key(&Stage::TessEvaluation)
        {
            return report.add(Diagnostic::error(
                span,
                "this program has a `TessControl` shader but no `TessEvaluation` shader",
            ));
        }
        let shared = self.shared.iter().flat_map(|(_, shared)| shared);
        let shared = shared.filter(|shared| uniforms.iter().all(|own| own.name.text() != shared.name.text()));
        let mut given: Vec<Uniform> = shared.chain(uniforms).cloned().collect();
        let request = Request {
            sources,
            surroundings,
            calling: self.calling,
            channels: std::array::from_fn(|number| channel_kind(number, &given, textures)),
            geometry_input: self.geometry_input,
            geometry_output: self.geometry_output,
            flat: false,
            loose: self.loose.clone(),
        };
        self.requests.push((request.clone(), span.clone()));
        let Some(shaders) = self.translate(&request, span, files, report) else { return };
        if let Some((first, _)) = self.names.get(name) {
            let warning =
                Diagnostic::warning(span, format!("two programs are called `{name}`")).related(first, "the first");
            report.add(warning.hint("both run; different names tell their controls apart"));
        }
        let group = self.group(name, span);
        // A program need not have every uniform that is shared.
        let blocks = || shaders.storage.iter().flat_map(|storage| &storage.names);
        let is_wanted = |name: &str| shaders.uniform(name).is_some() || blocks().any(|block| block == name);
        let own = given.split_off(given.len() - uniforms.len());
        given.retain(|shared| is_wanted(shared.name.text()));
        given.extend(own);
        let shared = self.shared.as_ref().map(|(heading, _)| heading.as_str());
        let naming = Naming { program: name, group: &group, shared, own: uniforms, timer_period: self.timer_period };
        let (mut parameters, units) = parameters::resolve(&naming, &given, &shaders, textures, report);
        if let Some(loose) = &self.loose
            && let Some(numbers) = parameters.iter_mut().find(|parameter| parameter.name == Loose::UNIFORM)
        {
            numbers.key = loose.key();
            numbers.setting = None;
        }
        let first = self.parameters.len();
        self.parameters.extend(parameters);
        let parameters = first..self.parameters.len();
        self.current = Current::Ready(Program {
            name: group,
            span: span.clone(),
            request,
            parameters,
            units,
            given: given.into(),
        });
    }

    /// Adds the count of a `Repeat` as a parameter, and returns its index and the least and the most that it can be.
    pub fn add_count(&mut self, count: &Uniform) -> (usize, f64, f64) {
        let group = self.group("Repeat", &count.name);
        let name = Some(count.name.text()).filter(|name| !name.eq_ignore_ascii_case("repeat")).unwrap_or("Repeat");
        let formula =
            if let Some(Derived::Formula(formula)) = &count.setting.derived { Some(formula.clone()) } else { None };
        let written = count.setting.value[0];
        let (least, most) = match (&formula, &count.setting.widget) {
            // What depends on the size alone is the same in every frame.
            (Some(formula), _) => (f64::from(formula.controls.is_empty()), crate::base::limits::TURNS_BY_FORMULA),
            (None, &Some(Widget::Slider { min, max, .. })) => (min.min(max).min(written), min.max(max).max(written)),
            (None, _) => (written, written),
        };
        let naming =
            Naming { program: "Repeat", group: &group, shared: None, own: &[], timer_period: self.timer_period };
        let setting = formula.is_none().then(|| count.setting.clone());
        let parameter = naming.parameter(name, Some(Type::vector(Base::Int, 1)), setting);
        self.parameters.push(Parameter { ceiling: Some(most), formula, ..parameter });
        (self.parameters.len() - 1, least, most)
    }

    /// Of the parameters that share a control, the first shows it.
    pub fn mark_repeats(&mut self) {
        let used: HashSet<Digest> =
            self.parameters.iter().filter(|parameter| parameter.used).map(|parameter| parameter.key).collect();
        let mut seen = HashSet::new();
        for parameter in self.parameters.iter_mut().filter(|parameter| parameter.widget().is_some()) {
            parameter.is_repeat = !seen.insert(parameter.key);
            parameter.used = used.contains(&parameter.key);
        }
    }

    /// `name`, or `name #2` and so on once it has been used.
    fn group(&mut self, name: &str, span: &Span) -> String {
        let (_, count) = self.names.entry(name.to_owned()).or_insert((span.clone(), 0));
        *count += 1;
        if *count == 1 { name.to_owned() } else { format!("{name} #{count}") }
    }

    fn translate(
        &mut self,
        request: &Request,
        span: &Span,
        files: &mut Files,
        report: &mut Report,
    ) -> Option<Arc<Translation>> {
        let translate = || {
            let mut notes = Report::default();
            let shaders = glsl::translate(request, files, &mut notes).map(Arc::new);
            // A limit is met deep in some include, so the script line that led there is named too.
            let locate = |note: &Diagnostic| {
                if note.is_error() && note.message.contains("limit") {
                    note.clone().related(span, "in this program")
                } else {
                    note.clone()
                }
            };
            report.extend(notes.all().iter().map(locate));
            let shaders = shaders?;
            self.linked.push((shaders.clone(), span.clone()));
            Some(shaders)
        };
        self.translations.entry(request.key()).or_insert_with(translate).clone()
    }

    /// The current program with the textures that its units hold now. Before any, geometry is drawn in its colour.
    pub fn call(
        &mut self,
        flat: bool,
        span: &Span,
        textures: &mut Textures,
        buffers: &mut Buffers,
        files: &mut Files,
        report: &mut Report,
    ) -> Option<Call> {
        if matches!(self.current, Current::None) {
            let pending = (std::mem::take(&mut self.stages), self.unlinked.take());
            self.link(PLAIN_PROGRAM, &[], span, textures, files, report);
            (self.stages, self.unlinked) = pending;
            self.names.remove(PLAIN_PROGRAM);
        }
        let Current::Ready(program) = &self.current else { return None };
        let (mut bindings, mut idle_bindings) = (Vec::new(), Vec::new());
        for unit in &program.units {
            let binding = bind(unit, program, textures, files, report);
            if unit.is_used { &mut bindings } else { &mut idle_bindings }.push(binding);
        }
        let given = program.given.clone();
        let (name, parameters, link_span) = (program.name.clone(), program.parameters.clone(), program.span.clone());
        let shaders = self.translate(&Request { flat, ..program.request.clone() }, &link_span, files, report)?;
        let attach = |storage: &glsl::Storage| {
            let attached = buffers.attach(storage, &given, files, report);
            report.take(attached)
        };
        let buffers = shaders
            .storage
            .iter()
            .filter(|storage| storage.reads || storage.writes)
            .map(attach)
            .collect::<Option<_>>()?;
        Some(Call { name, shaders, parameters, bindings, idle_bindings, buffers })
    }
}

/// A channel is declared as whatever it is given.
fn channel_kind(number: usize, uniforms: &[Uniform], textures: &Textures) -> Kind {
    let name = format!("iChannel{number}");
    let given =
        uniforms.iter().rfind(|uniform| uniform.name.text() == name).map(|uniform| uniform.setting.value[0] as u32);
    let unit = given.or_else(|| Some(parameters::unit_by_name(&name, textures)?.number));
    unit.map_or(Kind::Flat, |unit| textures.kind_on(unit))
}

fn bind(unit: &UnitUse, program: &Program, textures: &mut Textures, files: &mut Files, report: &mut Report) -> Binding {
    let mut texture = match unit.is_used {
        true => textures.sampled(unit.unit.number, unit.kind, &program.span, files, report),
        false => textures.on(unit.unit.number, unit.kind),
    };
    if matches!(unit.opaque, Opaque::Sampler { .. }) && (unit.is_used || texture.is_some()) {
        let reader = Reader {
            program: &program.name,
            sampler: &unit.name,
            kind: unit.kind,
            span: &program.span,
            given_at: unit.given_at.as_ref(),
        };
        texture = textures.fed(&reader, texture, files, report);
    }
    if let Some((texture, label)) = texture.zip(unit.label.as_ref()) {
        textures.label_input(texture, label);
    }
    if unit.is_used {
        report.extend(check_binding(unit, texture.map(|id| textures.list[id].format), textures, &program.span));
    }
    Binding {
        name: unit.name.clone(),
        opaque: unit.opaque,
        texture,
        sampling: textures.sampling(texture, &unit.sampling),
    }
}

fn check_binding(unit: &UnitUse, format: Option<Format>, textures: &Textures, program: &Span) -> Option<Diagnostic> {
    let UnitUse { name, unit: holder, kind, .. } = unit;
    let number = holder.word();
    let at = unit.given_at.as_ref().unwrap_or(program);
    let problem = match (unit.opaque, format) {
        (_, None) => {
            let other = Kind::ALL.into_iter().find(|&other| textures.on(holder.number, other).is_some());
            let holds =
                other.map_or("is empty".to_owned(), |other| format!("holds a {}, not a {}", other.name(), kind.name()));
            let command = crate::script::texture_command(*kind);
            let hint = match unit.given_at {
                _ if program.source.is_composed() => {
                    format!("it reads as black; give it a file with `--texture {name}=FILE`")
                }
                Some(_) => format!("it reads as black; put a texture there with `{command} {number} ...`"),
                None => format!("it reads as black; name its unit on the `Program` line, as in `{name} 5`"),
            };
            Diagnostic::warning(at, format!("`{name}` samples texture {holder}, which {holds}")).hint(hint)
        }
        (Opaque::Sampler { shadow: true }, Some(format)) if format != Format::Depth => {
            Diagnostic::error(at, format!("`{name}` is a shadow sampler, and {holder} is {}", format.name()))
                .hint("declare the texture with `format=depth`")
        }
        (Opaque::Image { .. }, Some(format @ (Format::Depth | Format::Srgb8))) => {
            Diagnostic::error(at, format!("`{name}` is an image, and GL has no image access to {}", format.name()))
        }
        _ => return None,
    };
    let is_elsewhere = at.range != unit.declared_at.range;
    Some(if is_elsewhere { problem.related(&unit.declared_at, "declared here") } else { problem })
}
