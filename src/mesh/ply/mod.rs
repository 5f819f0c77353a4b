//! Stanford PLY, as text and in both byte orders: polygons, strips, edges, or a cloud of points.

mod body;
mod header;
mod layout;

use super::assembly::{Assembly, Corner, rescale_colors};
use super::words::quote;
use super::{Model, ModelError, Omission, too_many_corners, too_many_vertices};
use crate::base::limits;
use body::Body;
use glam::{Vec3, Vec4};
use header::{Element, Header};
use layout::{ColorLayout, VertexLayout};

const INDEX_LISTS: &[[&str; 1]] = &[["vertex_indices"], ["vertex_index"]];

pub fn has_signature(bytes: &[u8]) -> bool {
    let start = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    let Some((word, rest)) = start.split_at_checked(3) else { return false };
    word.eq_ignore_ascii_case(b"ply") && matches!(rest.iter().find(|&&byte| byte != b' '), Some(b'\r' | b'\n'))
}

pub fn read(bytes: &[u8]) -> Result<Model, ModelError> {
    let header = Header::parse(bytes)?;
    let vertex_element = header.elements.iter().find(|element| element.name == "vertex");
    let vertex_count = vertex_element.ok_or_else(|| "it has no `vertex` element".to_owned())?.count;
    if vertex_count > limits::VERTICES {
        return Err(too_many_vertices().into());
    }
    let mut assembly = Assembly::default();
    let mut contents = Contents { vertex_count, ..Contents::default() };
    let mut body = Body::new(&header);
    for element in header.elements.iter().filter(|element| element.count > 0) {
        match element.name.as_str() {
            "vertex" if contents.vertices.is_empty() => contents.read_vertices(element, &mut body)?,
            "face" => contents.read_faces(element, &mut body)?,
            "tristrips" => contents.read_strips(element, &mut body)?,
            "edge" => contents.read_edges(element, &mut body)?,
            name => {
                body.each_record(element, |_| Ok(()))?;
                // The script places the camera.
                if name != "camera" {
                    assembly.omit(Omission::Element(quote(name)));
                }
            }
        }
        if element.find(&[["f_dc_0", "scale_0"]]).is_some() {
            assembly.omit(Omission::Splats);
        }
    }
    if !body.is_used_up() {
        assembly.omit(Omission::Surplus);
    }
    if let Some(name) = &header.texture {
        assembly.omit(Omission::Textures(Some(quote(name))));
    }
    contents.assemble(&mut assembly)?;
    Ok(assembly.finish())
}

/// Faces may come before their vertices, so nothing is joined until all is read.
#[derive(Default)]
struct Contents {
    vertex_count: u64,
    vertices: Vec<Corner>,
    shapes: Vec<Shape>,
    /// The vertices of each shape in turn.
    indices: Vec<u32>,
    /// For faces that give their own, one for each index. It ends at the last such face.
    texcoords: Vec<Option<[f32; 2]>>,
}

struct Shape {
    length: usize,
    color: Option<Vec4>,
}

impl Contents {
    fn read_vertices(&mut self, element: &Element, body: &mut Body<'_>) -> Result<(), ModelError> {
        let layout = VertexLayout::of(element)?;
        body.each_record(element, |record| {
            self.vertices.push(layout.read(record));
            Ok(())
        })
    }

    fn read_faces(&mut self, element: &Element, body: &mut Body<'_>) -> Result<(), ModelError> {
        let [indices] = element.find(INDEX_LISTS).ok_or_else(|| "its faces have no `vertex_indices`".to_owned())?;
        let texcoords = element.find(&[["texcoord"]]);
        let color = ColorLayout::of(element);
        body.each_record(element, |record| {
            let indices = record.list(indices);
            let pairs: &[[f64; 2]] = texcoords.map_or(&[], |[place]| record.list(place).as_chunks().0);
            if !pairs.is_empty() && pairs.len() == indices.len() {
                self.texcoords.resize(self.indices.len(), None);
                self.texcoords.extend(pairs.iter().map(|pair| Some(pair.map(|value| value as f32))));
            }
            self.add_shape(indices, color.read(record))
        })
    }

    fn read_strips(&mut self, element: &Element, body: &mut Body<'_>) -> Result<(), ModelError> {
        let [indices] = element.find(INDEX_LISTS).ok_or_else(|| "its strips have no `vertex_indices`".to_owned())?;
        body.each_record(element, |record| {
            for strip in record.list(indices).split(|&index| index == -1.0) {
                for (number, &[a, b, c]) in strip.array_windows().enumerate() {
                    self.add_shape(&if number % 2 == 0 { [a, b, c] } else { [b, a, c] }, None)?;
                }
            }
            Ok(())
        })
    }

    fn read_edges(&mut self, element: &Element, body: &mut Body<'_>) -> Result<(), ModelError> {
        let color = ColorLayout::of(element);
        if let Some(ends) = element.find(&[["vertex1", "vertex2"]]) {
            return body
                .each_record(element, |record| self.add_shape(&ends.map(|end| record.value(end)), color.read(record)));
        }
        let [indices] =
            element.find(INDEX_LISTS).ok_or_else(|| "its edges have no `vertex1` and `vertex2`".to_owned())?;
        body.each_record(element, |record| {
            record.list(indices).windows(2).try_for_each(|ends| self.add_shape(ends, color.read(record)))
        })
    }

    fn add_shape(&mut self, indices: &[f64], color: Option<Vec4>) -> Result<(), String> {
        if (self.indices.len() + indices.len()) as u64 > limits::VERTICES {
            return Err(too_many_corners());
        }
        for &index in indices {
            if index < 0.0 || index >= self.vertex_count as f64 || index.fract() != 0.0 {
                return Err(format!(
                    "vertex {index} is not among the file's {}, which count from 0",
                    self.vertex_count
                ));
            }
            self.indices.push(index as u32);
        }
        if !indices.is_empty() {
            self.shapes.push(Shape { length: indices.len(), color });
        }
        Ok(())
    }

    fn assemble(mut self, assembly: &mut Assembly) -> Result<(), String> {
        rescale_colors(self.vertices.iter_mut().filter_map(|vertex| vertex.color.as_mut()));
        rescale_colors(self.shapes.iter_mut().filter_map(|shape| shape.color.as_mut()));
        if self.shapes.is_empty() {
            return self.vertices.iter().try_for_each(|&vertex| assembly.add_point(vertex));
        }
        let mut shared: Vec<Option<u32>> = vec![None; self.vertices.len()];
        let mut corners = Vec::new();
        let mut start = 0;
        for shape in &self.shapes {
            let places = start..start + shape.length;
            let has_own_attributes = shape.color.is_some() || self.texcoords.get(start).is_some_and(Option::is_some);
            start = places.end;
            corners.clear();
            corners.extend(places.clone().map(|place| self.corner(place, shape)));
            let indices = &self.indices[places];
            match corners[..] {
                [point] => assembly.add_point(point)?,
                [_, _] => assembly.add_line(&corners)?,
                _ if has_own_attributes => assembly.add_lone_face(&corners)?,
                _ => {
                    assembly.add_face(&corners, |place, fresh| *shared[indices[place] as usize].get_or_insert(fresh))?
                }
            }
        }
        Ok(())
    }

    fn corner(&self, place: usize, shape: &Shape) -> Corner {
        let vertex = self.vertices[self.indices[place] as usize];
        let own_texcoord = self.texcoords.get(place).copied().flatten();
        Corner {
            texcoord: own_texcoord.map_or(vertex.texcoord, |[s, t]| Vec3::new(s, t, 0.0)),
            color: shape.color.or(vertex.color),
            ..vertex
        }
    }
}
