//! The statements of an OBJ file, before its corners are looked up.

use super::text::{argument, leading_number, statements};
use crate::mesh::assembly::{Corner, rescale_colors};
use crate::mesh::words::{not_a_number, parse_number, quote};
use crate::mesh::{ModelError, Omission};
use glam::{Vec3, Vec4};
use std::collections::HashMap;
use std::str::SplitAsciiWhitespace;

/// An index that is past the end of every list.
const ABSENT: u32 = u32::MAX;

/// Indices from 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Reference {
    pub position: u32,
    pub texcoord: u32,
    pub normal: u32,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Face,
    Line,
    Points,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Face => "face",
            Self::Line => "line",
            Self::Points => "point",
        }
    }
}

pub struct Element {
    pub kind: Kind,
    pub line: u32,
    /// How many of the references are its own.
    pub length: u32,
    pub material: u32,
    pub is_smooth: bool,
}

#[derive(Default)]
pub struct Contents {
    pub positions: Vec<Vec3>,
    /// Ends at the last position that has a colour.
    colors: Vec<Option<Vec4>>,
    texcoords: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub references: Vec<Reference>,
    pub elements: Vec<Element>,
    /// What follows each `mtllib`.
    pub libraries: Vec<String>,
    /// Numbered from 1, since 0 is for elements that come before any `usemtl`.
    pub materials: HashMap<String, u32>,
    pub has_free_form: bool,
    pub malformed_number: Option<Omission>,
    line: usize,
    material: u32,
    is_smooth: bool,
}

impl Contents {
    pub fn parse(text: &str) -> Result<Self, ModelError> {
        let mut contents = Self::default();
        for (statement, line) in statements(text) {
            contents.line = line;
            contents.read_statement(&statement).map_err(|cause| ModelError { line: Some(line), cause })?;
        }
        rescale_colors(contents.colors.iter_mut().flatten());
        Ok(contents)
    }

    /// The position must exist. Files name normals and texture coordinates that they lack; those count as left out.
    pub fn corner(&self, reference: Reference, material_color: Option<Vec4>) -> Corner {
        Corner {
            position: self.positions[reference.position as usize],
            normal: self.normals.get(reference.normal as usize).copied(),
            texcoord: self.texcoords.get(reference.texcoord as usize).copied().unwrap_or_default(),
            color: self.colors.get(reference.position as usize).copied().flatten().or(material_color),
        }
    }

    fn read_statement(&mut self, statement: &str) -> Result<(), String> {
        // Exporters write a normal that they failed to work out as `nan`.
        let zero_if_failed = |vector: Vec3| Vec3::select(vector.is_finite_mask(), vector, Vec3::ZERO);
        let mut words = statement.split_ascii_whitespace();
        match words.next() {
            Some("v") => {
                let position = self.vector(&mut words, 3)?;
                if let Some(color) = color(words) {
                    self.colors.resize(self.positions.len(), None);
                    self.colors.push(Some(color));
                }
                self.positions.push(position);
            }
            Some("vt") => {
                let texcoord = self.vector(&mut words, 1)?;
                self.texcoords.push(zero_if_failed(texcoord));
            }
            Some("vn") => {
                let normal = self.vector(&mut words, 3)?;
                self.normals.push(zero_if_failed(normal));
            }
            Some("f") => self.read_element(Kind::Face, words)?,
            Some("l") => self.read_element(Kind::Line, words)?,
            Some("p") => self.read_element(Kind::Points, words)?,
            Some("s") => self.is_smooth = !matches!(words.next(), None | Some("off" | "0")),
            Some("mtllib") => self.libraries.push(argument(statement).to_owned()),
            Some("usemtl") => {
                let fresh = self.materials.len() as u32 + 1;
                self.material = *self.materials.entry(argument(statement).to_owned()).or_insert(fresh);
            }
            Some("curv" | "surf") => self.has_free_form = true,
            _ => {}
        }
        Ok(())
    }

    fn read_element(&mut self, kind: Kind, words: SplitAsciiWhitespace<'_>) -> Result<(), String> {
        let first = self.references.len();
        for word in words {
            self.references.push(self.reference(word)?);
        }
        let length = (self.references.len() - first) as u32;
        let line = self.line as u32;
        self.elements.push(Element { kind, line, length, material: self.material, is_smooth: self.is_smooth });
        Ok(())
    }

    fn reference(&self, word: &str) -> Result<Reference, String> {
        let mistake = || format!("{} is not a face corner such as 1, 1/2 or 1/2/3", quote(word));
        let [position, texcoord, normal] = corner_numbers(word).ok_or_else(mistake)?;
        if position == 0 {
            return Err("vertex numbers start at 1".into());
        }
        // Negative numbers count back from the latest.
        let index = |number: i64, count: usize| {
            let index = if number < 0 { count as i64 + number } else { number - 1 };
            u32::try_from(index).unwrap_or(ABSENT)
        };
        Ok(Reference {
            position: index(position, self.positions.len()),
            texcoord: index(texcoord, self.texcoords.len()),
            normal: index(normal, self.normals.len()),
        })
    }

    fn vector(&mut self, words: &mut SplitAsciiWhitespace<'_>, least: usize) -> Result<Vec3, String> {
        let mut vector = [0.0; 3];
        for (axis, value) in vector.iter_mut().enumerate() {
            match words.next() {
                Some(word) => *value = self.number(word)?,
                None if axis < least => return Err(format!("expected {least} numbers, found {axis}")),
                None => break,
            }
        }
        Ok(vector.into())
    }

    fn number(&mut self, word: &str) -> Result<f32, String> {
        if let Some(value) = parse_number(word) {
            return Ok(value);
        }
        // Reading `0,5` as 0 would flatten the whole model.
        let value = leading_number(word).filter(|_| !word.contains(',')).ok_or_else(|| not_a_number(word))?;
        let line = self.line;
        self.malformed_number.get_or_insert_with(|| Omission::MalformedNumber { line, word: quote(word), value });
        Ok(value)
    }
}

/// The numbers of a corner such as `1//3`, with 0 for any left out. Most of a file is these, so they take one pass.
fn corner_numbers(word: &str) -> Option<[i64; 3]> {
    let mut numbers = [0_i64; 3];
    for (number, part) in numbers.iter_mut().zip(word.as_bytes().split(|&byte| byte == b'/')) {
        let (sign, digits) = match part {
            [b'-', digits @ ..] if !digits.is_empty() => (-1, digits),
            [b'+', digits @ ..] if !digits.is_empty() => (1, digits),
            digits => (1, digits),
        };
        for &digit in digits {
            *number = number.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)?.into())?;
        }
        *number *= sign;
    }
    Some(numbers)
}

/// Three or four numbers after a position. A single one is a weight, which only free-form geometry uses.
fn color(words: SplitAsciiWhitespace<'_>) -> Option<Vec4> {
    let mut numbers = words.map_while(|word| word.parse::<f32>().ok());
    let color = Vec4::new(numbers.next()?, numbers.next()?, numbers.next()?, numbers.next().unwrap_or(1.0));
    color.is_finite().then_some(color)
}
