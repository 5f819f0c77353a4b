//! Wavefront OBJ, read as leniently as glman does, with the line of any mistake.

use super::{Mesh, ModelError, Primitive, Vertex, too_many_vertices};
use crate::limits;
use crate::source::encoding;
use glam::Vec3;
use std::borrow::Cow;
use std::collections::HashMap;
use std::str::SplitAsciiWhitespace;

/// Indices from 0: position, texture coordinate, normal.
type Corner = (usize, Option<usize>, Option<usize>);

#[derive(Default)]
struct Model {
    positions: Vec<Vec3>,
    texcoords: Vec<Vec3>,
    normals: Vec<Vec3>,
    corners: Vec<Corner>,
    /// The line of each face, and its number of corners.
    faces: Vec<(usize, usize)>,
}

pub fn parse(bytes: &[u8]) -> Result<Mesh, ModelError> {
    const MOST: usize = limits::VERTICES as usize;
    // The usual way to be too large shows in the raw bytes, which saves decoding hundreds of megabytes.
    if bytes.len() > 8 * MOST && bytes.windows(2).filter(|pair| *pair == b"v ").count() > MOST {
        return Err(too_many_vertices().into());
    }
    let text = encoding::decode(bytes);
    if is_past(&text, MOST) {
        return Err(format!("{} (each corner of a face counts as one)", too_many_vertices()).into());
    }
    let mut model = Model::default();
    for (line, number) in statements(&text) {
        model.read_line(&line, number).map_err(|cause| ModelError { line: Some(number), cause })?;
    }
    if model.faces.is_empty() {
        return Err("it has no faces (`f` lines)".to_owned().into());
    }
    model.triangulate()
}

/// Each line with its number, without its comment, and joined to any that continue it.
fn statements(text: &str) -> impl Iterator<Item = (Cow<'_, str>, usize)> {
    let mut lines = text.lines().zip(1..);
    std::iter::from_fn(move || {
        let (line, number) = lines.next()?;
        let comment = line.bytes().position(|byte| byte == b'#');
        let mut line = Cow::from(line[..comment.unwrap_or(line.len())].trim_end());
        while line.ends_with('\\') {
            line.to_mut().pop();
            line.to_mut().extend([" ", lines.next().map_or("", |(next, _)| next.trim_end())]);
        }
        Some((line, number))
    })
}

/// Whether there are more than `most` face corners, or points of one kind. Counting is far quicker than parsing.
pub(super) fn is_past(text: &str, most: usize) -> bool {
    let mut counts = [0; 4];
    let mut overflows = |line: &str| {
        let (kind, count) = match line.trim_ascii_start().as_bytes() {
            [b'f', ..] => (0, line.split_ascii_whitespace().skip(1).count().max(1)),
            [b'v', b't', ..] => (1, 1),
            [b'v', b'n', ..] => (2, 1),
            [b'v', ..] => (3, 1),
            _ => return false,
        };
        counts[kind] += count;
        counts[kind] > most
    };
    // Each takes at least two bytes.
    text.len() > 2 * most && statements(text).any(|(line, _)| overflows(&line))
}

impl Model {
    fn read_line(&mut self, line: &str, number: usize) -> Result<(), String> {
        let mut words = line.split_ascii_whitespace();
        match words.next() {
            Some("v") => self.positions.push(vector(words, 3)?),
            Some("vt") => self.texcoords.push(vector(words, 1)?),
            Some("vn") => self.normals.push(vector(words, 3)?),
            Some("f") => {
                let first = self.corners.len();
                for word in words {
                    self.corners.push(self.corner(word)?);
                }
                self.faces.push((number, self.corners.len() - first));
            }
            _ => {}
        }
        Ok(())
    }

    fn corner(&self, word: &str) -> Result<Corner, String> {
        let mut parts = word.split('/');
        let mut index = |count: usize| match parts.next().filter(|part| !part.is_empty()).map(str::parse::<isize>) {
            None | Some(Ok(0)) => Ok(None),
            Some(Ok(index)) if index > 0 => Ok(Some(index as usize - 1)),
            Some(Ok(back)) => Ok(Some(count.checked_add_signed(back).unwrap_or(usize::MAX))),
            Some(Err(_)) => Err(format!("`{word}` is not a face corner such as 1, 1/2 or 1/2/3")),
        };
        let position = index(self.positions.len())?.ok_or("vertex numbers start at 1")?;
        Ok((position, index(self.texcoords.len())?, index(self.normals.len())?))
    }

    fn triangulate(&self) -> Result<Mesh, ModelError> {
        let (mut vertices, mut indices) = (Vec::new(), Vec::new());
        let mut shared: HashMap<Corner, u32> = HashMap::with_capacity(self.positions.len());
        let mut rest = self.corners.as_slice();
        let mut face_indices = Vec::new();
        for &(line, count) in &self.faces {
            let face = rest.split_off(..count).unwrap_or_default();
            if face.iter().any(|corner| corner.0 >= self.positions.len()) {
                let cause = format!("this face names a vertex that is not among the file's {}", self.positions.len());
                return Err(ModelError { line: Some(line), cause });
            }
            let points = face.iter().map(|corner| self.positions[corner.0] - self.positions[face[0].0]);
            let area: Vec3 = points.clone().zip(points.skip(1)).map(|(a, b)| a.cross(b)).sum();
            face_indices.clear();
            for &corner in face {
                // Files name normals and texture coordinates that they lack; those count as left out.
                let normal = corner.2.and_then(|index| self.normals.get(index)).copied();
                let texcoord = corner.1.and_then(|index| self.texcoords.get(index)).copied().unwrap_or_default();
                let fresh = vertices.len() as u32;
                let index = if normal.is_some() { *shared.entry(corner).or_insert(fresh) } else { fresh };
                if index == fresh {
                    let vertex =
                        Vertex::new(self.positions[corner.0], normal.unwrap_or(area.normalize_or(Vec3::Z)), [0.0; 2]);
                    vertices.push(Vertex { texcoord: texcoord.into(), ..vertex });
                }
                face_indices.push(index);
            }
            indices.extend((2..count).flat_map(|last| [face_indices[0], face_indices[last - 1], face_indices[last]]));
        }
        Ok(Mesh::new(Primitive::Triangles, vertices, indices))
    }
}

fn vector(words: SplitAsciiWhitespace<'_>, least: usize) -> Result<Vec3, String> {
    let mut values = [0.0; 3];
    let mut count = 0;
    for (value, word) in values.iter_mut().zip(words) {
        // Exporters write a failed normal as `nan` or `-nan(ind)`.
        let parsed = if word.contains("nan") { Ok(0.0) } else { word.parse::<f32>() };
        let comma = if word.contains(',') { "; a decimal comma is the likely cause" } else { "" };
        *value =
            parsed.ok().filter(|value| value.is_finite()).ok_or_else(|| format!("`{word}` is not a number{comma}"))?;
        count += 1;
    }
    if count < least { Err(format!("expected {least} numbers, found {count}")) } else { Ok(values.into()) }
}
