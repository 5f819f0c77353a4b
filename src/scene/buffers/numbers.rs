//! A text of numbers, as the bytes of a block.

use crate::base::{Base, limits};
use crate::glsl::{Column, Table};

/// The numbers fill the members in order, whatever the lines. A first line of words is a heading, and `#` a comment.
pub fn pack(text: &str, tables: &[Table]) -> Result<Vec<u8>, String> {
    let mut places = tables.iter().flat_map(places);
    let mut bytes = Vec::new();
    for (line, line_number) in text.lines().zip(1..) {
        let words =
            line.split('#').next().unwrap_or_default().split([',', ';', ' ', '\t']).map(|word| word.trim_matches('"'));
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        if bytes.is_empty() && words.iter().all(|word| word.parse::<f64>().is_err()) {
            continue;
        }
        for word in words {
            let number: f64 =
                word.parse().map_err(|_| format!("line {line_number} has `{word}`, which is not a number"))?;
            let (offset, column) = places
                .next()
                .ok_or_else(|| format!("line {line_number} has more numbers than the block has room for"))?;
            if offset > limits::BUFFER_BYTES {
                return Err(format!(
                    "line {line_number} is past the limit for a buffer, {}",
                    limits::mebibytes(limits::BUFFER_BYTES)
                ));
            }
            let place = offset as usize..(offset + column.number_bytes()) as usize;
            bytes.resize(bytes.len().max(place.end), 0);
            bytes[place].copy_from_slice(&encode(number, column.ty.base));
        }
    }
    Ok(bytes)
}

/// Of each number, in order.
fn places(table: &Table) -> impl Iterator<Item = (u64, &Column)> {
    let in_row = move |row: u64| {
        let start = table.offset.saturating_add(row * table.stride);
        table.columns.iter().flat_map(move |column| {
            (0..column.ty.rows as u64)
                .map(move |part| (start.saturating_add(column.offset + part * column.number_bytes()), column))
        })
    };
    (0..table.rows.unwrap_or(u64::MAX)).flat_map(in_row)
}

fn encode(number: f64, base: Base) -> Vec<u8> {
    match base {
        Base::Bool => u32::from(number != 0.0).to_ne_bytes().into(),
        Base::Int => (number as i32).to_ne_bytes().into(),
        Base::Uint => (number as u32).to_ne_bytes().into(),
        Base::Float => (number as f32).to_ne_bytes().into(),
        Base::Double => number.to_ne_bytes().into(),
    }
}
