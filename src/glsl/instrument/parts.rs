//! Any value as a list of pieces, each of which fits in four 32-bit words with no bit lost.

use crate::base::{Base, Type};
use crate::glsl::rewrite::safe_spelling;
use crate::glsl::types::Shape;
use crate::glsl::unit::Unit;

/// A value with more is not recorded.
const MOST_PARTS: usize = 64;

/// A scalar, a vector, a column of a matrix, or two doubles.
#[derive(Debug, Clone)]
pub struct Part {
    /// What follows the value's name to reach it, as the user would write that: `.pos`, `[2]` or nothing.
    pub label: String,
    /// The same for the driver.
    pub(super) access: String,
    pub ty: Type,
}

/// None for what holds a sampler, has no known length, or is too large.
pub fn parts(unit: &Unit, shape: &Shape) -> Option<Vec<Part>> {
    let mut parts = Vec::new();
    add(unit, shape, "", "", &mut parts).map(|()| parts)
}

fn add(unit: &Unit, shape: &Shape, label: &str, access: &str, parts: &mut Vec<Part>) -> Option<()> {
    let mut descend = |shape: &Shape, step: &str, spelt: &str| {
        add(unit, shape, &format!("{label}{step}"), &format!("{access}{spelt}"), parts)
    };
    match shape {
        Shape::Numeric(ty) if ty.base == Base::Double && ty.rows > 2 => {
            let rest = &".zw"[..ty.rows - 1];
            descend(&Shape::vector(Base::Double, 2), ".xy", ".xy")?;
            descend(&Shape::vector(Base::Double, ty.rows - 2), rest, rest)
        }
        Shape::Numeric(ty) if !ty.is_matrix() => {
            parts.push(Part { label: label.to_owned(), access: access.to_owned(), ty: *ty });
            (parts.len() <= MOST_PARTS).then_some(())
        }
        Shape::Numeric(_) | Shape::Array(..) => {
            let mut indices = (0..shape.length()?.min(MOST_PARTS + 1)).map(|index| format!("[{index}]"));
            indices.try_for_each(|index| descend(&shape.element(), &index, &index))
        }
        Shape::Struct(_) => unit.symbols.members(shape).iter().try_for_each(|member| {
            let spelling = safe_spelling(&member.name, unit.dialect);
            descend(&member.shape, &format!(".{}", member.name), &format!(".{spelling}"))
        }),
        Shape::Unknown | Shape::Void | Shape::Opaque(_) => None,
    }
}

impl Part {
    pub(super) fn whole(ty: Type) -> Self {
        Self { label: String::new(), access: String::new(), ty }
    }

    /// The `uint` or vector of them that holds it.
    pub(super) fn word_type(&self) -> Type {
        Type::vector(Base::Uint, self.ty.rows * if self.ty.base == Base::Double { 2 } else { 1 })
    }

    /// GLSL for the words of this part of `value`.
    pub(super) fn pack(&self, value: &str) -> String {
        let part = format!("{value}{}", self.access);
        match (self.ty.base, self.ty.rows) {
            (Base::Float, _) => format!("floatBitsToUint({part})"),
            (Base::Double, 1) => format!("unpackDouble2x32({part})"),
            (Base::Double, _) => format!("uvec4(unpackDouble2x32({part}.x), unpackDouble2x32({part}.y))"),
            _ => format!("{}({part})", self.word_type()),
        }
    }

    /// A GLSL statement that sets this part of `value` from a `uvec4`.
    pub(super) fn unpack(&self, value: &str, words: &str) -> String {
        let ty = self.ty;
        let numbers = match ty.base {
            Base::Float => format!("uintBitsToFloat({words})"),
            Base::Double => format!("dvec2(packDouble2x32({words}.xy), packDouble2x32({words}.zw))"),
            _ => words.to_owned(),
        };
        format!("{value}{} = {ty}({numbers}); ", self.access)
    }

    /// What [`Self::pack`] made these words of. Every one fits in a double exactly.
    pub fn numbers(&self, words: [u32; 4]) -> impl Iterator<Item = f64> + use<> {
        let base = self.ty.base;
        (0..self.ty.rows).map(move |index| match base {
            Base::Bool | Base::Uint => words[index].into(),
            Base::Int => words[index].cast_signed().into(),
            Base::Float => f32::from_bits(words[index]).into(),
            Base::Double => f64::from_bits(u64::from(words[2 * index + 1]) << 32 | u64::from(words[2 * index])),
        })
    }
}

/// With its lengths, as a parameter or a result needs it.
pub fn full_type_name(unit: &Unit, shape: &Shape) -> Option<String> {
    let mut name = unit.symbols.spell(shape.innermost())?;
    let mut shape = shape;
    while let Shape::Array(element, length) = shape {
        name += &format!("[{}]", (*length)?);
        shape = element;
    }
    Some(name)
}
