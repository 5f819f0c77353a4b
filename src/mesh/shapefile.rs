//! The geometry of an ESRI `.shp` file: points as points, lines and polygons as outlines.

use super::{Mesh, ModelError, Primitive, Vertex, too_many_vertices};
use crate::base::limits;
use glam::Vec4;

const HEADER_LENGTH: usize = 100;
const FILE_CODE: u32 = 9994;

pub fn parse(bytes: &[u8]) -> Result<Mesh, ModelError> {
    if bytes.len() < HEADER_LENGTH || field(bytes, 0).map(u32::from_be_bytes) != Some(FILE_CODE) {
        return Err("it is not an ESRI shapefile".to_owned().into());
    }
    if bytes.len() as u64 / 16 > limits::VERTICES {
        return Err(too_many_vertices().into());
    }
    let (mut vertices, mut lines) = (Vec::new(), Vec::new());
    let mut rest = &bytes[HEADER_LENGTH..];
    for number in 1.. {
        let Some(words) = field(rest, 4).map(u32::from_be_bytes) else { break };
        rest.split_off(..8 + words as usize * 2)
            .and_then(|record| read_record(&record[8..], &mut vertices, &mut lines))
            .ok_or_else(|| format!("record {number} is damaged or cut short"))?;
    }
    Ok(if lines.is_empty() {
        Mesh::in_order(Primitive::Points, vertices)
    } else {
        Mesh::new(Primitive::Lines, vertices, lines)
    })
}

fn read_record(record: &[u8], vertices: &mut Vec<Vertex>, lines: &mut Vec<u32>) -> Option<()> {
    let integer = |at: usize| field(record, at).map(|bytes| u32::from_le_bytes(bytes) as usize);
    // The Z and M variants add 10 and 20 to the type and their extra data after the points.
    let (part_count, point_count, points_at) = match integer(0)? % 10 {
        1 => (0, 1, 4),
        8 => (0, integer(36)?, 40),
        3 | 5 => (integer(36)?, integer(40)?, 44 + 4 * integer(36)?),
        _ => return Some(()),
    };
    let first = vertices.len();
    for point in record.get(points_at..points_at + 16 * point_count)?.chunks(16) {
        let [x, y] = [field(point, 0)?, field(point, 8)?].map(|bytes| f64::from_le_bytes(bytes) as f32);
        vertices.push(Vertex::at(Vec4::new(x, y, 0.0, 1.0)));
    }
    for part in 0..part_count {
        let (start, end) =
            (integer(44 + 4 * part)?, if part + 1 < part_count { integer(48 + 4 * part)? } else { point_count });
        if start > end || end > point_count {
            return None;
        }
        lines.extend((first + start + 1..first + end).flat_map(|at| [at as u32 - 1, at as u32]));
    }
    Some(())
}

fn field<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}
