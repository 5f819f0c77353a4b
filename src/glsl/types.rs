//! The types of GLSL.

use super::origin::Text;
use crate::base::{Base, Type};

/// An index into a shader's symbols.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct SymbolId(pub usize);

/// The type of any variable or expression.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Only the driver can say.
    #[default]
    Unknown,
    Void,
    Numeric(Type),
    /// A sampler, an image or an atomic counter, by the name of its type.
    Opaque(Text),
    Struct(SymbolId),
    /// With its length, if that is known.
    Array(Box<Shape>, Option<usize>),
}

impl Shape {
    pub const BOOL: Self = Self::vector(Base::Bool, 1);
    pub const INT: Self = Self::vector(Base::Int, 1);

    pub const fn vector(base: Base, rows: usize) -> Self {
        Self::Numeric(Type::vector(base, rows))
    }

    pub fn numeric(&self) -> Option<Type> {
        if let Self::Numeric(ty) = self { Some(*ty) } else { None }
    }

    /// What indexing it gives.
    pub fn element(&self) -> Self {
        match self {
            Self::Array(element, _) => (**element).clone(),
            Self::Numeric(ty) => Self::Numeric(ty.element()),
            _ => Self::Unknown,
        }
    }

    /// How many things indexing can reach.
    pub fn length(&self) -> Option<usize> {
        match self {
            Self::Array(_, length) => *length,
            Self::Numeric(ty) if ty.is_matrix() => Some(ty.columns),
            Self::Numeric(ty) if ty.rows > 1 => Some(ty.rows),
            _ => None,
        }
    }

    /// Itself, or what it is an array of.
    pub fn innermost(&self) -> &Self {
        if let Self::Array(element, _) = self { element.innermost() } else { self }
    }
}

impl From<Option<Type>> for Shape {
    fn from(ty: Option<Type>) -> Self {
        ty.map_or(Self::Unknown, Self::Numeric)
    }
}

pub fn is_swizzle(word: &str) -> bool {
    (1..=4).contains(&word.len()) && ["xyzw", "rgba", "stpq"].iter().any(|set| word.chars().all(|c| set.contains(c)))
}
