//! The uniforms of a program, as its shaders declare them.

use super::builtins::{matrix, meaning, shadertoy_input};
use super::outline::Variable;
use super::{Type, Unit, not_portable};
use crate::diagnostic::Diagnostic;
use crate::picture::Kind;
use crate::source::Span;

#[derive(Debug, Clone)]
pub struct UniformInfo {
    pub name: String,
    pub type_name: String,
    /// `Some` for an array; 0 if its length is not a plain number.
    pub array_length: Option<usize>,
    /// Named somewhere besides its declaration. The driver may still optimise it away.
    pub used: bool,
    pub binding: Option<u32>,
    pub has_initializer: bool,
    pub span: Span,
    /// The text after `//` on its line.
    pub comment: Option<Span>,
    read_only: bool,
    write_only: bool,
}

/// A uniform whose value is a texture unit.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub enum Opaque {
    Sampler { shadow: bool },
    Image { reads: bool, writes: bool },
}

impl UniformInfo {
    fn new(name: &str, type_name: &str, span: Span) -> Self {
        let (name, type_name) = (name.to_owned(), type_name.to_owned());
        let (array_length, binding, comment) = (None, None, None);
        Self {
            name,
            type_name,
            array_length,
            used: true,
            binding,
            has_initializer: false,
            span,
            comment,
            read_only: false,
            write_only: false,
        }
    }

    pub fn ty(&self) -> Option<Type> {
        Type::parse(&self.type_name)
    }

    /// How it uses its unit, and the kind of texture that it needs if GLIB can make one.
    pub fn opaque(&self) -> Option<(Opaque, Option<Kind>)> {
        let (opaque, (prefix, shape)) = match self.type_name.split_once("sampler") {
            Some(parts) => (Opaque::Sampler { shadow: self.type_name.ends_with("Shadow") }, parts),
            None => (
                Opaque::Image { reads: !self.write_only, writes: !self.read_only },
                self.type_name.split_once("image")?,
            ),
        };
        let kinds = [("2D", Kind::Flat), ("2DShadow", Kind::Flat), ("3D", Kind::Volume), ("Cube", Kind::Cube)];
        let kind = kinds.into_iter().find(|(name, _)| *name == shape && prefix.is_empty()).map(|(_, kind)| kind);
        super::vocabulary::is_type(&self.type_name).then_some((opaque, kind))
    }
}

pub fn collect(units: &mut [Unit]) -> Vec<UniformInfo> {
    let mut uniforms: Vec<UniformInfo> = Vec::new();
    let mut by_name = std::collections::HashMap::new();
    for unit in units {
        let declared: Vec<Variable> =
            unit.outline.globals().filter(|variable| variable.has(&unit.tokens, "uniform")).cloned().collect();
        let mut found: Vec<_> = declared.iter().map(|variable| (describe(unit, variable), Some(variable))).collect();
        let fields: Vec<UniformInfo> =
            found.iter().zip(&declared).flat_map(|((whole, _), variable)| fields(unit, variable, whole)).collect();
        found.extend(fields.into_iter().map(|field| (field, None)));
        found.extend(implicit(unit).into_iter().map(|uniform| (uniform, None)));
        for (uniform, variable) in found {
            let index = *by_name.entry(uniform.name.clone()).or_insert(uniforms.len());
            let Some(earlier) = uniforms.get_mut(index) else {
                uniforms.push(uniform);
                continue;
            };
            if let Some(variable) = variable {
                keep_apart(unit, variable, &uniform, earlier);
            }
            let used = earlier.used || uniform.used;
            let (binding, comment) =
                (earlier.binding.or(uniform.binding), earlier.comment.clone().or(uniform.comment.clone()));
            let has_initializer = earlier.has_initializer || uniform.has_initializer;
            *earlier = UniformInfo {
                used,
                binding,
                comment,
                has_initializer,
                ..if earlier.used { earlier.clone() } else { uniform }
            };
        }
        warn_of_blocks(unit);
    }
    uniforms
}

fn describe(Unit { tokens, outline, edits, notes, .. }: &mut Unit, variable: &Variable) -> UniformInfo {
    let uniform = UniformInfo {
        array_length: variable.array.as_ref().map(|_| variable.array_length(tokens).unwrap_or(0)),
        used: outline.is_used(tokens, variable),
        binding: variable.layout(tokens, "binding"),
        has_initializer: variable.initializer.is_some(),
        comment: tokens.comment_after(variable.end),
        read_only: variable.has(tokens, "readonly"),
        write_only: variable.has(tokens, "writeonly"),
        ..UniformInfo::new(tokens.text(variable.name), tokens.resolved(variable.ty), tokens.span(variable.name))
    };
    // The executor assigns units and locations itself, which also works below GLSL 4.20. Images need their format.
    if let Some(layout) = variable.qualifier(tokens, "layout").filter(|_| !uniform.type_name.contains("image")) {
        edits.remove(layout..tokens.skip(layout + 1));
        if tokens.declared_version() < 420 {
            notes.add(not_portable(
                tokens,
                layout,
                "a `layout` on a uniform before GLSL 4.20",
                "set it on the `Program` line",
            ));
        }
    }
    uniform
}

/// The fields of a struct, each as a uniform with a type of its own.
fn fields(Unit { tokens, outline, .. }: &Unit, variable: &Variable, whole: &UniformInfo) -> Vec<UniformInfo> {
    let describe = |member: &Variable| {
        let (field, span) = (tokens.text(member.name), tokens.span(member.name));
        let array_length = member.array.as_ref().map(|_| member.array_length(tokens).unwrap_or(0));
        let used = whole.used && tokens.uses(field).len() > 1;
        UniformInfo {
            array_length,
            used,
            has_initializer: whole.has_initializer,
            ..UniformInfo::new(&format!("{}.{field}", whole.name), tokens.resolved(member.ty), span)
        }
    };
    outline.members(tokens, variable).filter(|_| variable.array.is_none()).map(describe).collect()
}

/// The matrices and Shadertoy inputs that a shader uses without declaring.
fn implicit(unit: &Unit) -> Vec<UniformInfo> {
    let describe = |word: &str| {
        let built_in = meaning(unit, word).and_then(|name| Some((format!("gl_{name}"), matrix(name)?)));
        let (name, (ty, array)) = built_in.or_else(|| Some((word.to_owned(), shadertoy_input(unit, word)?)))?;
        let array_length = array.trim_matches(['[', ']']).parse().ok();
        Some(UniformInfo { array_length, ..UniformInfo::new(&name, ty, unit.tokens.span(unit.tokens.uses(word)[0])) })
    };
    unit.tokens.words().into_iter().filter_map(describe).collect()
}

/// Renames a uniform that an earlier stage declares differently. Both get the script's value.
fn keep_apart(
    Unit { stage, tokens, outline, edits, notes }: &mut Unit,
    variable: &Variable,
    uniform: &UniformInfo,
    earlier: &UniformInfo,
) {
    let differs = (&uniform.type_name, uniform.array_length) != (&earlier.type_name, earlier.array_length);
    if differs || uniform.has_initializer && earlier.has_initializer {
        let name = format!("glibs{}_{}", *stage as usize, uniform.name);
        outline.references(tokens, variable).chain([variable.name]).for_each(|at| edits.replace(at, &name));
    }
    if differs {
        let what = format!("giving `{}` two types in two shaders", uniform.name);
        let note = not_portable(tokens, variable.name, what, "declare it alike in both");
        notes.add(note.related(&earlier.span, format!("here it is {}", earlier.type_name)));
    }
}

fn warn_of_blocks(Unit { tokens, notes, .. }: &mut Unit) {
    for &at in ["uniform", "buffer"]
        .iter()
        .flat_map(|word| tokens.uses(word))
        .filter(|&&at| tokens.text(at + 2) == "{" && tokens.text(at + 1) != "struct")
    {
        let message = format!("no GLIB command can fill the {} block `{}`", tokens.text(at), tokens.text(at + 1));
        notes.add(Diagnostic::warning(&tokens.span(at + 1), message).hint("use plain uniforms, textures or images"));
    }
}
