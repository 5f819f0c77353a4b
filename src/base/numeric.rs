//! Scalars, vectors and matrices, as GLSL and GL both know them.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Base {
    Bool,
    Int,
    Uint,
    Float,
    Double,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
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

    pub fn of_literal(text: &str) -> Self {
        let is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
        let base = match text {
            "true" | "false" => Base::Bool,
            _ if text.ends_with("lf") || text.ends_with("LF") => Base::Double,
            _ if !is_hexadecimal && text.contains(['.', 'e', 'E', 'f', 'F']) => Base::Float,
            _ if text.ends_with(['u', 'U']) => Base::Uint,
            _ => Base::Int,
        };
        Self::vector(base, 1)
    }

    /// The result of arithmetic, if the two fit together.
    pub fn combine(self, right: Self, is_product: bool) -> Option<Self> {
        let base = self.base.max(right.base);
        let shape = match (self.is_matrix(), right.is_matrix()) {
            _ if self.components() == 1 => right,
            _ if right.components() == 1 => self,
            (true, _) if is_product && self.columns == right.rows => Self { rows: self.rows, ..right },
            (false, true) if is_product && self.rows == right.rows => Self::vector(base, right.columns),
            _ if (self.rows, self.columns) == (right.rows, right.columns) => self,
            _ => return None,
        };
        Some(Self { base, ..shape })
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
