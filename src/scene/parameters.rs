//! Matches what a `Program` line sets to what its shaders declare.

use super::textures::Textures;
use super::{Automatic, Fact, Parameter, unset};
use crate::base::digest::digest;
use crate::base::{Base, Type, limits};
use crate::diagnostic::{Diagnostic, Report, did_you_mean, plural};
use crate::glsl::{Opaque, Translation, UniformInfo, channel_number};
use crate::picture::Kind;
use crate::script::{self, Derived, Setting, TextureOptions, Uniform, Unit, Widget};
use crate::source::Span;
use std::collections::{HashMap, HashSet};

/// A sampler or image, and the unit that it is set to.
pub struct UnitUse {
    pub name: String,
    pub opaque: Opaque,
    pub kind: Kind,
    pub unit: Unit,
    pub sampling: TextureOptions,
    pub label: Option<String>,
    pub is_used: bool,
    /// Where the unit is given, if it is.
    pub given_at: Option<Span>,
    pub declared_at: Span,
}

pub struct Naming<'a> {
    pub program: &'a str,
    pub group: &'a str,
    /// The heading of the controls that it shares with other programs, if there is one.
    pub shared: Option<&'a str>,
    /// The uniforms on its own line, which are never shared.
    pub own: &'a [Uniform],
    pub timer_period: f64,
}

impl Naming<'_> {
    pub fn parameter(&self, name: &str, ty: Option<Type>, setting: Option<Setting>) -> Parameter {
        let is_own = || self.own.iter().any(|uniform| uniform.name.text() == name);
        let group = self.shared.filter(|_| !is_own()).unwrap_or(self.group).to_owned();
        let (program, name) = (self.program.to_owned(), name.to_owned());
        let key = digest((&group, &name));
        Parameter {
            key,
            program,
            group,
            name,
            ty,
            is_array: false,
            used: true,
            setting,
            automatic: None,
            formula: None,
            is_repeat: false,
            if_unset: None,
            ceiling: None,
        }
    }
}

pub fn resolve(
    naming: &Naming<'_>,
    given: &[Uniform],
    shaders: &Translation,
    textures: &Textures,
    report: &mut Report,
) -> (Vec<Parameter>, Vec<UnitUse>) {
    let (mut parameters, mut units) = (Vec::new(), Vec::new());
    // The script's order comes first, since it is the order of the controls.
    let mut settings: Vec<(&str, &UniformInfo, Option<Setting>)> = Vec::new();
    let mut places = HashMap::new();
    for uniform in given {
        let name = uniform.name.text();
        if shaders.storage.iter().flat_map(|storage| &storage.names).any(|block| block == name) {
            continue;
        }
        let Some(info) = shaders.uniform(name) else {
            match channel_number(name) {
                Some(_) => units.push(idle_channel(uniform, textures)),
                None => report.add(undeclared(uniform, shaders)),
            }
            continue;
        };
        let place = *places.entry(name).or_insert(settings.len());
        match settings.get_mut(place) {
            Some((_, _, earlier)) => {
                let warning =
                    Diagnostic::warning(&uniform.name, format!("`{name}` is given twice; the later value is used"));
                report.add(
                    earlier
                        .replace(uniform.setting.clone())
                        .iter()
                        .fold(warning, |w, first| w.related(&first.span, "first given here")),
                );
            }
            None => settings.push((name, info, Some(uniform.setting.clone()))),
        }
    }
    for info in shaders.uniforms.iter().filter(|info| !places.contains_key(info.name.as_str())) {
        settings.push((
            &info.name,
            info,
            info.comment.as_ref().and_then(|comment| script::control_in_comment(comment, report)),
        ));
    }

    let latest: HashMap<&str, &Uniform> = given.iter().map(|uniform| (uniform.name.text(), uniform)).collect();
    let set_in_part: HashSet<&str> = places.keys().filter_map(|name| name.split('[').next()).collect();
    for (name, info, setting) in settings {
        let mut setting = setting.map(|setting| likelier_reading(setting, info));
        report.extend(setting.iter().flat_map(|setting| setting.slips.clone()));
        if let Some((opaque, kind)) = info.opaque() {
            let mut uses = unit_uses(info, opaque, kind, setting.as_ref(), latest.get(name).copied(), textures, report);
            units.append(&mut uses);
            continue;
        } else if latest.get(name).is_some_and(|uniform| !uniform.textures.is_empty()) {
            let message = format!("`{name}` is a `{}`, and only a sampler or an image takes a texture", info.type_name);
            report.add(Diagnostic::error(&latest[name].setting.span, message).related(&info.span, "declared here"));
        }
        let derived = setting.take_if(|setting| setting.derived.is_some()).and_then(|setting| setting.derived);
        if let (Some(setting), Some(ty)) = (&mut setting, info.ty()) {
            fit(setting, ty, info, report);
        }
        let (automatic, formula) = match derived {
            Some(Derived::Formula(formula)) => (None, Some(formula)),
            // In a comment, an `@` may be prose.
            Some(Derived::Automatic(word)) => match Automatic::named(&word.text()[1..], naming.timer_period) {
                None if latest.contains_key(name) => {
                    let error =
                        Diagnostic::error(&word, format!("no automatic uniform is called `{}`", &word.text()[1..]));
                    report.add(error.hint("write the name of one after the `@`, such as `@uTime` or `@uResolution`"));
                    continue;
                }
                named => (named.or_else(|| by_own_name(name, info, shaders, naming)), None),
            },
            None => (setting.is_none().then(|| by_own_name(name, info, shaders, naming)).flatten(), None),
        };
        let is_unset = setting.is_none() && automatic.is_none() && formula.is_none();
        let is_array = info.array_length.is_some();
        parameters.push(Parameter {
            is_array,
            used: info.used,
            automatic,
            formula,
            if_unset: is_unset.then(|| unset::warning(info, set_in_part.contains(name))).flatten(),
            ..naming.parameter(name, info.ty(), setting)
        });
    }
    check_shared_units(&units, report);
    (parameters, units)
}

fn by_own_name(name: &str, info: &UniformInfo, shaders: &Translation, naming: &Naming<'_>) -> Option<Automatic> {
    let is_sampler = |name: &str| shaders.uniform(name).is_some_and(|uniform| uniform.opaque().is_some());
    let fact =
        || Fact::in_name(name).filter(|(sampler, _)| is_sampler(sampler)).map(|(_, fact)| Automatic::OfTexture(fact));
    let plain = || Automatic::plainly_named(name, &info.type_name).or_else(fact).filter(|_| !info.has_initializer);
    Automatic::named(name, naming.timer_period).or_else(plain)
}

/// A channel needs no declaration, so one that the shader never names is no mistake.
fn idle_channel(uniform: &Uniform, textures: &Textures) -> UnitUse {
    let unit = Unit::numbered(uniform.setting.value[0] as u32);
    UnitUse {
        name: uniform.name.text().to_owned(),
        opaque: Opaque::Sampler { shadow: false },
        kind: textures.kind_on(unit.number),
        unit,
        sampling: TextureOptions::default(),
        label: None,
        is_used: false,
        given_at: Some(uniform.setting.span.clone()),
        declared_at: uniform.name.clone(),
    }
}

/// The unit of a sampler that is given none.
pub fn unit_by_name(name: &str, textures: &Textures) -> Option<Unit> {
    let number = match name {
        "Noise2" => Some(2),
        "Noise3" => Some(3),
        _ => name.strip_prefix("iChannel").and_then(|digit| digit.parse().ok()),
    };
    textures.named(name).cloned().or(number.map(Unit::numbered))
}

fn undeclared(uniform: &Uniform, shaders: &Translation) -> Diagnostic {
    let name = uniform.name.text();
    let similar = did_you_mean(name, shaders.uniforms.iter().map(|info| info.name.as_str()));
    if uniform.starts_bare_line && similar.is_none() && script::similar_command(name).is_some() {
        return script::unknown_command(&uniform.name, false);
    }
    let files: Vec<String> =
        shaders.shaders.iter().filter(|shader| !shader.is_built_in).map(|shader| shader.source.name()).collect();
    let hint =
        similar.unwrap_or_else(|| format!("declare it as a `uniform` in {}, or remove it here", files.join(" or ")));
    Diagnostic::warning(&uniform.name, format!("no shader of this program has a uniform `{name}`")).hint(hint)
}

fn suits(count: usize, ty: Type, info: &UniformInfo) -> bool {
    let needed = ty.components();
    let fits_array = info
        .array_length
        .is_some_and(|length| count.is_multiple_of(needed) && (length == 0 || count <= length * needed));
    count == needed || matches!((count, needed), (3, 4) | (4, 3)) || fits_array
}

fn likelier_reading(mut setting: Setting, info: &UniformInfo) -> Setting {
    let (Some(other), Some(ty)) = (setting.otherwise.take(), info.ty()) else { return setting };
    let is_exact = |setting: &Setting| setting.value.len() == ty.components() * info.array_length.unwrap_or(1);
    let is_only_fit = !suits(setting.value.len(), ty, info) && suits(other.value.len(), ty, info);
    if is_only_fit || !is_exact(&setting) && is_exact(&other) && info.array_length.is_none() { *other } else { setting }
}

/// The type comes from the shader, so the control and its value are made to suit it.
fn fit(setting: &mut Setting, ty: Type, info: &UniformInfo, report: &mut Report) {
    let (given, needed) = (setting.value.len(), ty.components());
    match &mut setting.widget {
        Some(Widget::Slider { .. }) if ty.base == Base::Bool => setting.widget = Some(Widget::Checkbox),
        Some(Widget::Slider { min, max, logarithmic }) if *logarithmic && min.min(*max) <= 0.0 => {
            *logarithmic = false;
            report.add(Diagnostic::warning(
                &setting.span,
                "a logarithmic slider needs a range above 0; this one is linear",
            ));
        }
        Some(Widget::Color) if needed == 4 => setting.value.resize(4, 1.0),
        _ => {}
    }
    if !suits(given, ty, info) {
        let array = info.array_length.map_or(String::new(), |length| format!("[{length}]"));
        let message = format!("`{}` is {ty}{array}, and this gives it {}", info.name, plural(given, "number"));
        let hint = if given == 1 {
            "the number is used for every component"
        } else {
            "missing numbers are 0, and surplus ones are ignored"
        };
        report.add(Diagnostic::warning(&setting.span, message).related(&info.span, "declared here").hint(hint));
    }
}

fn unit_uses(
    info: &UniformInfo,
    opaque: Opaque,
    kind: Option<Kind>,
    setting: Option<&Setting>,
    written: Option<&Uniform>,
    textures: &Textures,
    report: &mut Report,
) -> Vec<UnitUse> {
    let Some(kind) = kind else {
        let warning =
            Diagnostic::warning(&info.span, format!("no GLIB command makes a texture for a `{}`", info.type_name));
        report.extend(info.used.then(|| warning.hint("it reads as zero; use a 2D, 3D or cube texture of floats")));
        return Vec::new();
    };
    if let Some(setting) = setting.filter(|setting| info.used && setting.widget.is_some()) {
        report.add(Diagnostic::warning(
            &setting.span,
            "a texture unit cannot have a control; its starting value is used",
        ));
    }
    let named = written.map_or(&[][..], |uniform| &uniform.textures);
    let elements = info.array_length.unwrap_or(1).max(setting.map_or(1, |setting| setting.value.len()));
    let element = |index: usize| {
        let given = setting.and_then(|setting| setting.value.get(index));
        let is_unit = |unit: &&f64| unit.fract() == 0.0 && (0.0..f64::from(limits::TEXTURE_UNITS)).contains(*unit);
        if let (Some(setting), Some(unit)) =
            (setting, given.filter(|unit| info.used && named.is_empty() && !is_unit(unit)))
        {
            let message = format!(
                "`{}` needs a texture unit from 0 to {}, and {unit} is none",
                info.name,
                limits::TEXTURE_UNITS - 1
            );
            report.add(Diagnostic::warning(&setting.span, message));
        }
        let written_unit = named.get(index).cloned().or(given.map(|&unit| Unit::numbered(unit as u32)));
        let bound = info.binding.map(|first| Unit::numbered(first.saturating_add(index as u32)));
        let unit = written_unit
            .or(textures.named(&info.name).cloned())
            .or(bound)
            .or_else(|| unit_by_name(&info.name, textures));
        let name = if info.array_length.is_some() { format!("{}[{index}]", info.name) } else { info.name.clone() };
        let given_at = setting.map(|setting| setting.span.clone()).or(unit.as_ref().map(|_| info.span.clone()));
        let sampling = written.map(|uniform| uniform.sampling.clone()).unwrap_or_default();
        UnitUse {
            name,
            opaque,
            kind,
            unit: unit.unwrap_or_default(),
            sampling,
            label: setting.and_then(|setting| setting.label.clone()),
            is_used: info.used,
            given_at,
            declared_at: info.span.clone(),
        }
    };
    (0..if info.array_length.is_some() { elements.min(limits::TEXTURE_UNITS as usize) } else { 1 })
        .map(element)
        .collect()
}

/// GL refuses to draw with these. The executor gives each sampler a unit of its own, so here they run.
fn check_shared_units(units: &[UnitUse], report: &mut Report) {
    let samplers = || units.iter().filter(|unit| unit.is_used && matches!(unit.opaque, Opaque::Sampler { .. }));
    for (index, later) in samplers().enumerate() {
        if let Some(earlier) = samplers()
            .take(index)
            .find(|earlier| earlier.unit.number == later.unit.number && earlier.kind != later.kind)
        {
            let message = format!(
                "`{}` and `{}` are two sampler types on one unit, {}",
                earlier.name,
                later.name,
                later.unit.word()
            );
            let warning = Diagnostic::warning(later.given_at.as_ref().unwrap_or(&later.declared_at), message);
            let warning = warning.related(&earlier.declared_at, format!("this samples a {}", earlier.kind.name()));
            report.add(warning.hint("plain OpenGL draws nothing in this case; give each its own unit"));
        }
    }
}
