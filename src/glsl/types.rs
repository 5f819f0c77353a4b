//! Numeric types, and a best effort at the type of an expression. An unsure answer is `None`.

use super::lexer::Kind;
use super::outline::Outline;
use super::tokens::Tokens;
use super::vocabulary::{is_componentwise, modern_texture_function};
use std::ops::Range;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Base {
    Bool,
    Int,
    Uint,
    Float,
    Double,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Type {
    pub base: Base,
    pub rows: usize,
    pub columns: usize,
}

const SCALARS: [(&str, &str, Base); 5] = [
    ("bool", "bvec", Base::Bool),
    ("int", "ivec", Base::Int),
    ("uint", "uvec", Base::Uint),
    ("float", "vec", Base::Float),
    ("double", "dvec", Base::Double),
];

impl Type {
    pub const fn vector(base: Base, rows: usize) -> Self {
        Self { base, rows, columns: 1 }
    }

    pub fn parse(word: &str) -> Option<Self> {
        let size = |digit: &str| ["2", "3", "4"].iter().position(|known| *known == digit).map(|index| index + 2);
        if let Some(shape) = word.strip_prefix("mat") {
            let (columns, rows) = shape.split_once('x').unwrap_or((shape, shape));
            return Some(Self { base: Base::Float, rows: size(rows)?, columns: size(columns)? });
        }
        SCALARS.iter().find_map(|&(scalar, vector, base)| {
            Some(Self::vector(base, if word == scalar { 1 } else { size(word.strip_prefix(vector)?)? }))
        })
    }

    pub fn components(self) -> usize {
        self.rows * self.columns
    }

    pub fn is_matrix(self) -> bool {
        self.columns > 1
    }

    /// A matrix's column, or a vector's component.
    pub fn element(self) -> Self {
        Self::vector(self.base, if self.is_matrix() { self.rows } else { 1 })
    }
}

impl std::fmt::Display for Type {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (scalar, vector, _) = SCALARS[self.base as usize];
        match (self.columns, self.rows) {
            (1, 1) => formatter.write_str(scalar),
            (1, rows) => write!(formatter, "{vector}{rows}"),
            (columns, rows) if columns == rows => write!(formatter, "mat{rows}"),
            (columns, rows) => write!(formatter, "mat{columns}x{rows}"),
        }
    }
}

pub struct Typer<'a> {
    pub tokens: &'a Tokens,
    pub outline: &'a Outline,
}

/// Larger expressions are not typed, which bounds both recursion and repeated work.
pub const LONGEST_EXPRESSION: usize = 300;

impl Typer<'_> {
    pub fn of(&self, range: Range<usize>) -> Option<Type> {
        if range.len() > LONGEST_EXPRESSION {
            return None;
        }
        let tokens = self.tokens;
        let (mut sum, mut product, mut at) = (None, None, range.start);
        loop {
            while matches!(tokens.text(at), "-" | "+") {
                at += 1;
            }
            let (operand, next) = self.operand(at, range.end)?;
            product = Some(product.map_or(Some(operand), |left| combine(left, operand, true))?);
            if next == range.end || matches!(tokens.text(next), "+" | "-") {
                let term = product.take()?;
                sum = Some(sum.map_or(Some(term), |left| combine(left, term, false))?);
            } else if !matches!(tokens.text(next), "*" | "/") {
                return None;
            }
            if next == range.end {
                return sum;
            }
            at = next + 1;
        }
    }

    /// The type of the operand at `at` with its indices and swizzles, and the position after it.
    pub fn operand(&self, at: usize, end: usize) -> Option<(Type, usize)> {
        let (tokens, word) = (self.tokens, self.tokens.text(at));
        let mut next = tokens.skip(at);
        let mut ty = match tokens.kind(at).filter(|_| next <= end)? {
            Kind::Number => literal(word),
            Kind::Word if tokens.macros.contains_key(word) => Some(tokens.resolved(at))
                .filter(|body| body.starts_with(|c: char| c.is_ascii_digit() || c == '.'))
                .map(literal)?,
            Kind::Word if tokens.text(next) == "(" => {
                next = Some(tokens.skip(next)).filter(|&next| next <= end)?;
                self.call(at)?
            }
            Kind::Word => match self.outline.lookup(tokens, at) {
                Some(variable) => {
                    if variable.array.is_some() {
                        next = Some(next).filter(|&open| tokens.text(open) == "[").map(|open| tokens.skip(open))?;
                    }
                    Type::parse(tokens.resolved(variable.ty))?
                }
                None => built_in(word)?,
            },
            _ if word == "(" => self.of(at + 1..next - 1)?,
            _ => return None,
        };
        while next < end && matches!(tokens.text(next), "[" | ".") {
            (ty, next) = match tokens.text(next) {
                "[" => (ty.element(), tokens.skip(next)),
                _ if is_swizzle(tokens.text(next + 1)) => {
                    (Type::vector(ty.base, tokens.text(next + 1).len()), next + 2)
                }
                _ => return None,
            };
        }
        (next <= end).then_some((ty, next))
    }

    fn call(&self, name: usize) -> Option<Type> {
        let (tokens, word) = (self.tokens, self.tokens.text(name));
        let mut overloads = self.outline.functions_named(word).map(|function| tokens.resolved(function.ty));
        if let Some(first) = overloads.next() {
            return Type::parse(first).filter(|_| overloads.all(|other| other == first) && !is_componentwise(word));
        }
        let samples_colour = || {
            let sampler = self.outline.lookup(tokens, name + 2).map(|variable| tokens.text(variable.ty));
            matches!(sampler, Some("sampler2D" | "sampler3D" | "samplerCube"))
        };
        match word {
            "length" | "distance" | "dot" => Some(Type::vector(Base::Float, 1)),
            "ftransform" => Some(Type::vector(Base::Float, 4)),
            _ if word == "texture" || modern_texture_function(word).is_some_and(|new| new == "texture") => {
                samples_colour().then_some(Type::vector(Base::Float, 4))
            }
            _ if is_componentwise(word) => {
                let arguments =
                    tokens.parts(name + 1).into_iter().map(|part| self.of(part)).collect::<Option<Vec<_>>>()?;
                let base = arguments.iter().map(|ty| ty.base).max()?;
                let keeps_integers = matches!(word, "abs" | "sign" | "min" | "max" | "clamp");
                Some(Type::vector(
                    if keeps_integers { base } else { base.max(Base::Float) },
                    arguments.iter().map(|ty| ty.rows).max()?,
                ))
            }
            _ => Type::parse(word),
        }
    }
}

pub fn is_swizzle(word: &str) -> bool {
    (1..=4).contains(&word.len()) && ["xyzw", "rgba", "stpq"].iter().any(|set| word.chars().all(|c| set.contains(c)))
}

fn literal(text: &str) -> Type {
    let fractional = !text.to_lowercase().starts_with("0x") && text.contains(['.', 'e', 'E', 'f', 'F']);
    Type::vector(
        if fractional {
            Base::Float
        } else if text.ends_with(['u', 'U']) {
            Base::Uint
        } else {
            Base::Int
        },
        1,
    )
}

fn built_in(name: &str) -> Option<Type> {
    Type::parse(match name {
        "gl_Normal" => "vec3",
        "gl_NormalMatrix" => "mat3",
        "gl_ModelViewMatrix" | "gl_ProjectionMatrix" | "gl_ModelViewProjectionMatrix" => "mat4",
        "gl_Vertex" | "gl_Color" | "gl_MultiTexCoord0" | "gl_Position" | "gl_FragColor" | "gl_FragCoord"
        | "gl_FrontColor" => "vec4",
        _ => return None,
    })
}

fn combine(left: Type, right: Type, is_product: bool) -> Option<Type> {
    let base = left.base.max(right.base);
    let shape = match (left.is_matrix(), right.is_matrix()) {
        _ if left.components() == 1 => right,
        _ if right.components() == 1 => left,
        (true, false) if is_product && left.columns == right.rows => Type::vector(base, left.rows),
        (false, true) if is_product && left.rows == right.rows => Type::vector(base, right.columns),
        _ if (left.rows, left.columns) == (right.rows, right.columns) => left,
        _ => return None,
    };
    Some(Type { base, ..shape })
}
