//! STL, as text and as binary, with the two conventions for a facet's colour.
//!
//! The stored normals are often zero or stale. They can only repeat what the winding says, so the winding is used.

use super::assembly::{Assembly, Corner};
use super::words::{not_a_number, parse_number, quote};
use super::{Model, ModelError, too_many_corners};
use crate::base::limits;
use crate::source::encoding;
use glam::{Vec3, Vec4};

const TITLE_LENGTH: usize = 80;
const HEADER_LENGTH: usize = TITLE_LENGTH + 4;
const FACET_LENGTH: usize = 50;

/// Whether the file is exactly as long as a binary header says.
pub fn has_binary_length(bytes: &[u8]) -> bool {
    claimed_facets(bytes).is_some_and(|count| HEADER_LENGTH as u64 + count * FACET_LENGTH as u64 == bytes.len() as u64)
}

fn claimed_facets(bytes: &[u8]) -> Option<u64> {
    bytes.get(TITLE_LENGTH..)?.first_chunk().map(|count| u32::from_le_bytes(*count).into())
}

pub fn read_binary(bytes: &[u8]) -> Result<Model, ModelError> {
    let facets = binary_facets(bytes)?;
    let coloring = Coloring::of(&bytes[..TITLE_LENGTH]);
    let mut assembly = Assembly::default();
    for facet in facets {
        let numbers = facet.as_chunks::<4>().0;
        let vector =
            |place: usize| Vec3::from_array([0, 1, 2].map(|axis| f32::from_le_bytes(numbers[3 * place + axis])));
        let color = coloring.color(u16::from_le_bytes([facet[48], facet[49]]));
        assembly.add_lone_face(&[1, 2, 3].map(|place| Corner {
            position: vector(place),
            color,
            ..Corner::default()
        }))?;
    }
    Ok(assembly.finish())
}

/// Binary STL has no signature, so a file that does not fit may well be something else.
fn binary_facets(bytes: &[u8]) -> Result<&[[u8; FACET_LENGTH]], String> {
    /// Some programs pad the file to a whole block.
    const MOST_SPARE_FACETS: u64 = 10;
    const OTHER_FORMAT: &str = "is not an OBJ, PLY, STL or glTF model";
    let claimed = claimed_facets(bytes).ok_or_else(|| format!("it is cut short, or {OTHER_FORMAT}"))?;
    let (facets, spare_bytes) = bytes[HEADER_LENGTH..].as_chunks();
    let held = facets.len() as u64;
    // A program that writes to a pipe cannot go back to fill in the count.
    let count = if claimed == 0 && spare_bytes.is_empty() { held } else { claimed };
    if count > held {
        Err(format!("it is cut short (as binary STL it claims {count} triangles and holds {held}), or {OTHER_FORMAT}"))
    } else if held - count > MOST_SPARE_FACETS || (count == 0 && !spare_bytes.is_empty()) {
        Err(format!("it is damaged (as binary STL it claims {count} triangles and holds {held}), or {OTHER_FORMAT}"))
    } else if 3 * count > limits::VERTICES {
        Err(too_many_corners())
    } else {
        Ok(&facets[..count as usize])
    }
}

/// How the two spare bytes of a facet hold five bits each of red, green and blue.
enum Coloring {
    /// Blue is lowest, and the top bit is set where there is a colour.
    VisCam,
    /// Red is lowest, and the top bit asks for the colour that the title gives.
    Materialise { whole: Vec4 },
}

impl Coloring {
    fn of(title: &[u8]) -> Self {
        let whole = title.windows(10).find_map(|window| window.strip_prefix(b"COLOR="));
        match whole {
            Some(&[red, green, blue, _]) => {
                Self::Materialise { whole: Vec4::from_array([red, green, blue, 255].map(f32::from)) / 255.0 }
            }
            _ => Self::VisCam,
        }
    }

    fn color(&self, bits: u16) -> Option<Vec4> {
        let [low, middle, high] = [0, 5, 10].map(|shift| f32::from(bits >> shift & 31) / 31.0);
        let top_bit = bits >> 15 == 1;
        match self {
            Self::VisCam => top_bit.then_some(Vec4::new(high, middle, low, 1.0)),
            Self::Materialise { whole } if top_bit => Some(*whole),
            Self::Materialise { .. } => Some(Vec4::new(low, middle, high, 1.0)),
        }
    }
}

pub fn read_text(bytes: &[u8]) -> Result<Model, ModelError> {
    let text = encoding::decode(bytes);
    let mut reader = TextReader::default();
    let mut last_line = 1;
    for (line, number) in text.trim_end_matches(['\0', '\x1a']).lines().zip(1..) {
        reader.read_line(line).map_err(|cause| ModelError { line: Some(number), cause })?;
        last_line = number;
    }
    if reader.is_in_facet {
        return Err(ModelError { line: Some(last_line), cause: "it is cut short within a facet".into() });
    }
    Ok(reader.assembly.finish())
}

#[derive(Default)]
struct TextReader {
    assembly: Assembly,
    is_in_facet: bool,
    corners: Vec<Corner>,
}

impl TextReader {
    fn read_line(&mut self, line: &str) -> Result<(), String> {
        let mut words = line.split_ascii_whitespace();
        let mut is_in_name = false;
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
            let starts =
                |keyword: &str| word.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword));
            // A name runs to the end of its line, unless the facets follow on that same line.
            if is_in_name
                && !(is("facet") && words.clone().next().is_some_and(|next| next.eq_ignore_ascii_case("normal")))
            {
                continue;
            }
            is_in_name = false;
            if is("vertex") {
                self.add_corner(vector(&mut words)?)?;
            } else if is("normal") {
                words.nth(2);
            } else if is("facet") {
                self.end_loop()?;
                self.is_in_facet = true;
            } else if is("endloop") || is("endfacet") {
                self.end_loop()?;
            } else if starts("solid") || starts("endsolid") || is("end") {
                is_in_name = true;
            } else if !is("outer") && !is("loop") {
                return Err(format!("{} is not a word of an STL file, such as `facet` or `vertex`", quote(word)));
            }
        }
        Ok(())
    }

    fn add_corner(&mut self, position: Vec3) -> Result<(), String> {
        if self.corners.len() as u64 >= limits::VERTICES {
            return Err(too_many_corners());
        }
        self.is_in_facet = true;
        self.corners.push(Corner { position, ..Corner::default() });
        Ok(())
    }

    fn end_loop(&mut self) -> Result<(), String> {
        if matches!(self.corners.len(), 1 | 2) {
            return Err(format!("a facet needs 3 vertices, and this one has {}", self.corners.len()));
        }
        self.assembly.add_lone_face(&self.corners)?;
        self.corners.clear();
        self.is_in_facet = false;
        Ok(())
    }
}

fn vector<'a>(words: &mut impl Iterator<Item = &'a str>) -> Result<Vec3, String> {
    let mut vector = Vec3::ZERO;
    for axis in 0..3 {
        let word = words.next().ok_or_else(|| format!("expected 3 numbers, found {axis}"))?;
        vector[axis] = parse_number(word).ok_or_else(|| not_a_number(word))?;
    }
    Ok(vector)
}
