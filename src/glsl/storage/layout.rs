//! GLSL's std430 and std140 layouts, as tables of rows and columns.

use crate::base::{Base, Type, limits};
use crate::glsl::resolve::Symbols;
use crate::glsl::restore_user_names;
use crate::glsl::tree::{Qualifiers, Variable};
use crate::glsl::types::Shape;

/// Structs of arrays of structs could otherwise have columns without end.
const MOST_COLUMNS: usize = 4096;
const VEC4_BYTES: u64 = 16;

/// A member of a block. Anything but an array has one row.
#[derive(Debug, Clone, PartialEq, Hash)]
pub struct Table {
    pub name: String,
    pub offset: u64,
    pub stride: u64,
    /// None for an array with no length.
    pub rows: Option<u64>,
    pub is_array: bool,
    pub columns: Vec<Column>,
}

/// A scalar or a vector within a row.
#[derive(Debug, Clone, PartialEq, Hash)]
pub struct Column {
    /// As it would follow the row in GLSL, such as `.speed` or `.frame[2]`. Empty if it is the whole row.
    pub name: String,
    pub ty: Type,
    pub offset: u64,
}

impl Table {
    /// `open_rows` counts for an array with no length.
    pub fn end(&self, open_rows: u64) -> u64 {
        self.offset.saturating_add(self.stride.saturating_mul(self.rows.unwrap_or(open_rows)))
    }

    /// The type and name of a column, such as `vec3 speed`.
    pub fn heading(&self, column: &Column) -> String {
        let member =
            column.name.strip_prefix('.').map_or_else(|| format!("{}{}", self.name, column.name), str::to_owned);
        format!("{} {member}", column.ty)
    }

    /// How many it has in a buffer of this size.
    pub fn rows_in(&self, bytes: u64) -> u64 {
        self.rows.unwrap_or(bytes.saturating_sub(self.offset) / self.stride.max(1))
    }
}

impl Column {
    /// Of one of its numbers.
    pub fn number_bytes(&self) -> u64 {
        number_bytes(self.ty)
    }

    /// Its numbers in a row, each exactly. None if the row is cut short.
    pub fn read(&self, row: &[u8]) -> Option<Vec<String>> {
        let number = |index: u64| {
            let bytes = row.get((self.offset + index * self.number_bytes()) as usize..)?;
            let word = *bytes.first_chunk()?;
            Some(match self.ty.base {
                Base::Bool => (word != [0; 4]).to_string(),
                Base::Int => i32::from_ne_bytes(word).to_string(),
                Base::Uint => u32::from_ne_bytes(word).to_string(),
                Base::Float => format!("{:?}", f32::from_ne_bytes(word)),
                Base::Double => format!("{:?}", f64::from_ne_bytes(*bytes.first_chunk()?)),
            })
        };
        (0..self.ty.rows as u64).map(number).collect()
    }
}

fn number_bytes(ty: Type) -> u64 {
    if ty.base == Base::Double { 8 } else { 4 }
}

#[derive(Clone, Copy)]
pub struct Rules {
    is_std140: bool,
    pub is_row_major: bool,
}

impl Rules {
    pub fn of(qualifiers: &Qualifiers) -> Self {
        Self {
            is_std140: qualifiers.layout("std140").is_some(),
            is_row_major: qualifiers.layout("row_major").is_some(),
        }
    }

    pub fn name(self) -> &'static str {
        if self.is_std140 { "std140" } else { "std430" }
    }
}

struct Footprint {
    bytes: u64,
    alignment: u64,
    columns: Vec<Column>,
}

impl Footprint {
    /// As an element of an array, or as a struct.
    fn padded(self, rules: Rules) -> Self {
        let alignment = if rules.is_std140 { self.alignment.max(VEC4_BYTES) } else { self.alignment };
        Self { bytes: self.bytes.next_multiple_of(alignment), alignment, columns: self.columns }
    }

    /// None past the limits.
    fn append(&mut self, part: &Self, name: &str) -> Option<()> {
        let start = self.bytes.next_multiple_of(part.alignment);
        let moved = |column: &Column| Column {
            name: format!("{name}{}", column.name),
            ty: column.ty,
            offset: start + column.offset,
        };
        self.columns.extend(part.columns.iter().map(moved));
        self.bytes = start + part.bytes;
        self.alignment = self.alignment.max(part.alignment);
        (self.columns.len() <= MOST_COLUMNS && self.bytes <= limits::BUFFER_BYTES).then_some(())
    }
}

/// None if some size is not plain to see.
pub fn tables(symbols: &Symbols, members: &[Variable], block_rules: Rules) -> Option<Vec<Table>> {
    let mut tables: Vec<Table> = Vec::new();
    for (place, member) in members.iter().enumerate() {
        let has = |word: &str| member.qualifiers.layout(word).is_some();
        let rules =
            Rules { is_row_major: has("row_major") || block_rules.is_row_major && !has("column_major"), ..block_rules };
        let is_open = member.ty.lengths.first().is_some_and(Option::is_none) && place + 1 == members.len();
        let (row, rows, is_array) = match &member.shape {
            Shape::Array(element, length) if is_open || length.is_some() => {
                (footprint(symbols, element, rules)?.padded(rules), length.map(|length| length as u64), true)
            }
            shape => (footprint(symbols, shape, rules)?, Some(1), false),
        };
        let following = tables.last().map_or(0, |table| table.end(0)).checked_next_multiple_of(row.alignment)?;
        let offset = symbols.layout_number(&member.qualifiers, "offset").map_or(following, u64::from);
        let name = restore_user_names(&member.name.text);
        tables.push(Table { name, offset, stride: row.bytes, rows, is_array, columns: row.columns });
    }
    Some(tables)
}

fn footprint(symbols: &Symbols, shape: &Shape, rules: Rules) -> Option<Footprint> {
    let mut whole = Footprint { bytes: 0, alignment: 1, columns: Vec::new() };
    let (element, count) = match shape {
        Shape::Numeric(ty) if !ty.is_matrix() => {
            let columns = vec![Column { name: String::new(), ty: *ty, offset: 0 }];
            let [bytes, alignment] =
                [ty.rows, ty.rows.next_power_of_two()].map(|count| count as u64 * number_bytes(*ty));
            return Some(Footprint { bytes, alignment, columns });
        }
        Shape::Struct(_) => {
            for member in symbols.members(shape) {
                whole.append(&footprint(symbols, &member.shape, rules)?, &format!(".{}", member.name))?;
            }
            return Some(whole.padded(rules)).filter(|whole| whole.bytes > 0);
        }
        Shape::Numeric(ty) if rules.is_row_major => (Shape::vector(ty.base, ty.columns), ty.rows),
        _ => (shape.element(), shape.length().filter(|&length| length > 0)?),
    };
    let element = footprint(symbols, &element, rules)?.padded(rules);
    (0..count).try_for_each(|index| whole.append(&element, &format!("[{index}]")))?;
    Some(whole)
}
