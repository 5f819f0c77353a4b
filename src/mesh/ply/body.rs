//! The numbers below a PLY header, a record at a time.

use super::header::{Element, Encoding, Header, Scalar};
use crate::base::limits;
use crate::mesh::words::{not_a_number, parse_number};
use crate::mesh::{ModelError, too_many_corners};

const CUT_SHORT: &str = "it is cut short";

#[derive(Clone)]
pub struct Body<'a> {
    rest: &'a [u8],
    encoding: Encoding,
    line: usize,
}

/// The values of each property in turn. A double holds every index and coordinate exactly.
#[derive(Default)]
pub struct Record {
    values: Vec<f64>,
    ends: Vec<usize>,
}

impl Record {
    pub fn list(&self, property: usize) -> &[f64] {
        let start = property.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.values[start..self.ends[property]]
    }

    pub fn value(&self, property: usize) -> f64 {
        self.list(property).first().copied().unwrap_or_default()
    }
}

impl<'a> Body<'a> {
    pub fn is_used_up(&self) -> bool {
        self.rest.iter().all(|byte| byte.is_ascii_whitespace() || matches!(byte, 0 | 0x1a))
    }

    pub fn new(header: &Header<'a>) -> Self {
        Self { rest: header.body, encoding: header.encoding, line: header.line_count + 1 }
    }

    /// Reads every record of an element. Any error gets the line, or in a binary file the record's number.
    pub fn each_record(
        &mut self,
        element: &Element,
        mut take: impl FnMut(&Record) -> Result<(), String>,
    ) -> Result<(), ModelError> {
        if element.properties.is_empty() {
            return Ok(());
        }
        let mut record = Record::default();
        for number in 1..=element.count {
            self.read_record(element, &mut record).and_then(|()| take(&record)).map_err(|cause| ModelError {
                line: (self.encoding == Encoding::Text).then_some(self.line),
                cause: format!(
                    "{cause} ({:.40} {number} of {})",
                    element.name.escape_debug().to_string(),
                    element.count
                ),
            })?;
        }
        Ok(())
    }

    fn read_record(&mut self, element: &Element, record: &mut Record) -> Result<(), String> {
        record.values.clear();
        record.ends.clear();
        for (place, property) in element.properties.iter().enumerate() {
            let length = match property.length {
                None => 1,
                // Some programs declare a list last and never write it.
                Some(_) if place > 0 && place + 1 == element.properties.len() && self.is_at_line_end() => 0,
                Some(scalar) => self.list_length(scalar)?,
            };
            for _ in 0..length {
                record.values.push(self.number(property.scalar)?);
            }
            record.ends.push(record.values.len());
        }
        Ok(())
    }

    fn list_length(&mut self, scalar: Scalar) -> Result<usize, String> {
        let length = self.number(scalar)?;
        if length < 0.0 || length.fract() != 0.0 {
            Err(format!("{length} is not the length of a list"))
        } else if length > self.rest.len() as f64 {
            Err(format!("{CUT_SHORT}: a list claims {length} numbers"))
        } else if length > limits::VERTICES as f64 {
            Err(too_many_corners())
        } else {
            Ok(length as usize)
        }
    }

    fn is_at_line_end(&self) -> bool {
        let mut visible = self.rest.iter().filter(|byte| !matches!(byte, b' ' | b'\t'));
        self.encoding == Encoding::Text && matches!(visible.next(), None | Some(b'\r' | b'\n'))
    }

    fn number(&mut self, scalar: Scalar) -> Result<f64, String> {
        if self.encoding == Encoding::Text {
            return self.written_number();
        }
        let stored = self.rest.split_off(..scalar.size()).ok_or(CUT_SHORT)?;
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = match self.encoding {
            Encoding::BigEndian => stored.iter().fold(0, append),
            _ => stored.iter().rev().fold(0, append),
        };
        Ok(match scalar {
            Scalar::I8 => (bits as i8).into(),
            Scalar::I16 => (bits as i16).into(),
            Scalar::I32 => (bits as i32).into(),
            Scalar::I64 => bits as i64 as f64,
            Scalar::U8 | Scalar::U16 | Scalar::U32 | Scalar::U64 => bits as f64,
            Scalar::F32 => f32::from_bits(bits as u32).into(),
            Scalar::F64 => f64::from_bits(bits),
        })
    }

    fn written_number(&mut self) -> Result<f64, String> {
        let start = self.rest.iter().position(|byte| !byte.is_ascii_whitespace()).ok_or(CUT_SHORT)?;
        let (space, rest) = self.rest.split_at(start);
        self.line += space.iter().filter(|&&byte| byte == b'\n').count();
        let (word, rest) = rest.split_at(rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len()));
        self.rest = rest;
        let number = std::str::from_utf8(word).ok().and_then(parse_number);
        number.ok_or_else(|| not_a_number(&String::from_utf8_lossy(word)))
    }
}
