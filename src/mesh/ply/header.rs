//! The text at the top of a PLY file, which says what the records below it hold.

use crate::mesh::ModelError;
use crate::mesh::words::quote;

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

pub struct Property {
    pub name: String,
    pub scalar: Scalar,
    /// For a list, the type of its length.
    pub length: Option<Scalar>,
}

pub struct Element {
    pub name: String,
    pub count: u64,
    pub properties: Vec<Property>,
}

pub struct Header<'a> {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    /// The picture that a `TextureFile` comment names.
    pub texture: Option<String>,
    pub line_count: usize,
    pub body: &'a [u8],
}

impl Scalar {
    fn named(name: &str) -> Result<Self, String> {
        Ok(match name {
            "char" | "int8" => Self::I8,
            "uchar" | "uint8" => Self::U8,
            "short" | "int16" => Self::I16,
            "ushort" | "uint16" => Self::U16,
            "int" | "int32" => Self::I32,
            "uint" | "uint32" => Self::U32,
            "int64" => Self::I64,
            "uint64" => Self::U64,
            "float" | "float32" => Self::F32,
            "double" | "float64" => Self::F64,
            _ => return Err(format!("{} is not a PLY type, such as `float` or `uchar`", quote(name))),
        })
    }

    pub fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    /// The value of a colour channel at its brightest.
    pub fn full_scale(self) -> f32 {
        match self {
            Self::F32 | Self::F64 => 1.0,
            Self::U16 => 65535.0,
            _ => 255.0,
        }
    }
}

impl<'a> Header<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self, ModelError> {
        let mut header =
            Self { encoding: Encoding::Text, elements: Vec::new(), texture: None, line_count: 0, body: bytes };
        // The first line shows how lines end. It matters after the last, where binary data may start with a line feed.
        let first_end = bytes.iter().position(|byte| matches!(byte, b'\r' | b'\n')).unwrap_or_default();
        let has_bare_returns = matches!(bytes[first_end..], [b'\r', next, ..] if next != b'\n' && next != b'\r');
        let line_end = if has_bare_returns { b'\r' } else { b'\n' };
        for line in bytes.split_inclusive(|&byte| byte == line_end) {
            header.body = &header.body[line.len()..];
            header.line_count += 1;
            if line.trim_ascii() == b"end_header" {
                header.check_counts()?;
                return Ok(header);
            }
            let number = Some(header.line_count);
            header.read_line(&String::from_utf8_lossy(line)).map_err(|cause| ModelError { line: number, cause })?;
        }
        Err("it is cut short: its header has no `end_header`".to_owned().into())
    }

    fn read_line(&mut self, line: &str) -> Result<(), String> {
        let words: Vec<&str> = line.split_ascii_whitespace().take(5).collect();
        match words[..] {
            ["format", "ascii", ..] => self.encoding = Encoding::Text,
            ["format", "binary_little_endian", ..] => self.encoding = Encoding::LittleEndian,
            ["format", "binary_big_endian", ..] => self.encoding = Encoding::BigEndian,
            ["element", name, count, ..] => {
                let count = count.parse().map_err(|_| format!("{} is not a count", quote(count)))?;
                self.elements.push(Element { name: name.to_ascii_lowercase(), count, properties: Vec::new() });
            }
            ["property", "list", length, scalar, name] => {
                self.add_property(name, scalar, Some(Scalar::named(length)?))?
            }
            ["property", scalar, name, ..] if scalar != "list" => self.add_property(name, scalar, None)?,
            ["format" | "element" | "property", ..] => return Err(format!("{} is not valid PLY", quote(line.trim()))),
            ["comment", "TextureFile", ..] => {
                self.texture = line.split_once("TextureFile").map(|(_, name)| name.trim().to_owned());
            }
            // Comments, some of which lack the word.
            _ => {}
        }
        Ok(())
    }

    fn add_property(&mut self, name: &str, scalar: &str, length: Option<Scalar>) -> Result<(), String> {
        let element = self.elements.last_mut().ok_or("this property comes before any `element`")?;
        element.properties.push(Property { name: name.to_ascii_lowercase(), scalar: Scalar::named(scalar)?, length });
        Ok(())
    }

    /// Refuses counts that the rest of the file could not hold, even with every list empty.
    fn check_counts(&self) -> Result<(), String> {
        let least_size = |property: &Property| match self.encoding {
            Encoding::Text => 1,
            _ => property.length.unwrap_or(property.scalar).size() as u64,
        };
        let mut room = self.body.len() as u64;
        for Element { name, count, properties } in &self.elements {
            let needed = count.saturating_mul(properties.iter().map(least_size).sum());
            room = room.checked_sub(needed).ok_or_else(|| {
                format!("it is cut short: its header claims {count} {} records, which it cannot hold", quote(name))
            })?;
        }
        Ok(())
    }
}
