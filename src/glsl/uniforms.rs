//! The uniforms of a program, as its shaders declare them.

use super::origin::Origin;
use super::resolve::Symbol;
use super::resolve::library::{implicit_input, matrix, standard_name};
use super::storage::is_counter;
use super::tree::{Statement, Variable};
use super::types::{Shape, SymbolId};
use super::unit::Unit;
use super::walk;
use crate::base::Type;
use crate::picture::Kind;
use crate::source::Span;
use std::collections::HashMap;

#[derive(Debug, Clone)]
pub struct UniformInfo {
    pub name: String,
    pub type_name: String,
    /// `Some` for an array; 0 if only the driver can work out its length.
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
    fn new(unit: &Unit, name: &str, shape: &Shape, at: Origin) -> Self {
        let type_name = match shape.innermost() {
            Shape::Struct(id) => unit.symbols[*id].name.to_string(),
            element => unit.symbols.spell(element).unwrap_or_default(),
        };
        let array_length = if let Shape::Array(_, length) = shape { Some(length.unwrap_or(0)) } else { None };
        let (name, span, binding, comment) = (name.to_owned(), unit.sources.span(at.written), None, None);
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
    let mut by_name = HashMap::new();
    for unit in units {
        for (uniform, id) in of_stage(unit) {
            let index = *by_name.entry(uniform.name.clone()).or_insert(uniforms.len());
            match uniforms.get_mut(index) {
                Some(earlier) => {
                    id.into_iter().for_each(|id| keep_apart(unit, id, &uniform, earlier));
                    *earlier = merged(earlier.clone(), uniform);
                }
                None => uniforms.push(uniform),
            }
        }
        remove_layouts(unit);
    }
    uniforms
}

/// Those that it declares, with their symbols; then their fields; then those that it uses undeclared.
fn of_stage(unit: &Unit) -> Vec<(UniformInfo, Option<SymbolId>)> {
    let (mut declared, mut others) = (Vec::new(), Vec::new());
    for statement in &unit.tree {
        if let Statement::Variable(variable) = statement
            && let Some(id) =
                variable.name.symbol.filter(|_| variable.qualifiers.has("uniform") && !is_counter(&variable.shape))
        {
            let whole = describe(unit, variable, id);
            others.extend(fields(unit, &variable.shape, &whole));
            declared.push((whole, Some(id)));
        }
    }
    others.extend(unit.symbols.built_ins().filter_map(|symbol| implicit(unit, symbol)));
    for (name, ty) in unit.entry.map(super::rewrite::entry_uniforms).unwrap_or_default() {
        others.push(UniformInfo::new(unit, &format!("gl_{name}"), &Type::parse(ty).into(), Origin::default()));
    }
    declared.into_iter().chain(others.into_iter().map(|uniform| (uniform, None))).collect()
}

fn merged(earlier: UniformInfo, later: UniformInfo) -> UniformInfo {
    UniformInfo {
        used: earlier.used || later.used,
        binding: earlier.binding.or(later.binding),
        comment: earlier.comment.clone().or(later.comment.clone()),
        has_initializer: earlier.has_initializer || later.has_initializer,
        ..if earlier.used { earlier } else { later }
    }
}

fn describe(unit: &Unit, variable: &Variable, id: SymbolId) -> UniformInfo {
    UniformInfo {
        used: unit.symbols[id].is_used(),
        binding: unit.symbols.layout_number(&variable.qualifiers, "binding"),
        has_initializer: variable.initializer.is_some(),
        comment: unit.sources.comment_after(variable.end),
        read_only: variable.qualifiers.has("readonly"),
        write_only: variable.qualifiers.has("writeonly"),
        ..UniformInfo::new(unit, &variable.name.text, &variable.shape, variable.name.at)
    }
}

/// The fields of a struct, each as a uniform with a type of its own.
fn fields<'a>(unit: &'a Unit, shape: &Shape, whole: &'a UniformInfo) -> impl Iterator<Item = UniformInfo> {
    unit.symbols.members(shape).iter().map(|member| UniformInfo {
        used: whole.used && unit.symbols.fields.contains(&member.name),
        has_initializer: whole.has_initializer,
        comment: unit.sources.comment_after(member.end),
        ..UniformInfo::new(unit, &format!("{}.{}", whole.name, member.name), &member.shape, member.at)
    })
}

/// A matrix, or `iTime` or one of its kin.
fn implicit(unit: &Unit, symbol: &Symbol) -> Option<UniformInfo> {
    let name = if &*symbol.name == "ftransform" { "gl_ModelViewProjectionMatrix" } else { standard_name(&symbol.name) };
    let shape = name.strip_prefix("gl_").map_or_else(|| implicit_input(name).map(|_| symbol.shape.clone()), matrix)?;
    Some(UniformInfo::new(unit, name, &shape, symbol.at))
}

/// Renames a uniform that an earlier stage declares differently. Both get the script's value.
fn keep_apart(unit: &mut Unit, id: SymbolId, uniform: &UniformInfo, earlier: &UniformInfo) {
    let differs = (&uniform.type_name, uniform.array_length) != (&earlier.type_name, earlier.array_length);
    if differs || uniform.has_initializer && earlier.has_initializer {
        unit.symbols[id].spelling = format!("glibs{}_{}", unit.stage as usize, uniform.name).into();
    }
    if differs {
        let what = format!("giving `{}` two types in two shaders", uniform.name);
        let note = unit.sources.not_portable(unit.symbols[id].at, what, "declare it alike in both");
        unit.notes.add(note.related(&earlier.span, format!("here it is {}", earlier.type_name)));
    }
}

/// The executor assigns units and locations itself, which also works below GLSL 4.20. Images need their format.
fn remove_layouts(unit: &mut Unit) {
    let is_old = unit.declared_version() < 420;
    let is_image = |shape: &Shape| matches!(shape.innermost(), Shape::Opaque(ty) if ty.contains("image"));
    for Variable { qualifiers, shape, .. } in walk::variables(&mut unit.tree) {
        let Some(layout) =
            qualifiers.find("layout").filter(|_| qualifiers.has("uniform") && !is_image(shape) && !is_counter(shape))
        else {
            continue;
        };
        if is_old {
            let what = "a `layout` on a uniform before GLSL 4.20";
            unit.notes.add(unit.sources.not_portable(layout.word.at, what, "set it on the `Program` line"));
        }
        qualifiers.remove("layout");
    }
}
