//! Gathers the faces, lines and points that a reader finds into one mesh of each kind.

use super::polygon::{self, Cut};
use super::{Mesh, Model, Omission, Part, Primitive, Vertex, too_many_corners};
use crate::base::limits;
use glam::{Vec3, Vec4};
use std::mem::discriminant;
use std::sync::Arc;

/// A vertex as a file gives it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Corner {
    pub position: Vec3,
    pub normal: Option<Vec3>,
    pub texcoord: Vec3,
    pub color: Option<Vec4>,
}

#[derive(Default)]
pub struct Assembly {
    triangles: Buffers,
    lines: Buffers,
    points: Buffers,
    omissions: Vec<Omission>,
    corner_count: u64,
    /// Kept from face to face, to save allocating them.
    face_points: Vec<Vec3>,
    face_vertices: Vec<u32>,
}

#[derive(Default)]
struct Buffers {
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
    /// Ends at the last vertex that has a colour, so that a plain model spends nothing on them.
    colors: Vec<Option<[f32; 4]>>,
}

impl Assembly {
    /// Records the first omission of each kind.
    pub fn omit(&mut self, omission: Omission) {
        if !self.omissions.iter().any(|known| discriminant(known) == discriminant(&omission)) {
            self.omissions.push(omission);
        }
    }

    /// The number that the next new vertex of a face will get.
    pub fn next_face_vertex(&self) -> u32 {
        self.triangles.vertices.len() as u32
    }

    /// Adds a face whose vertices belong to it alone.
    pub fn add_lone_face(&mut self, corners: &[Corner]) -> Result<(), String> {
        self.add_face(corners, |_, fresh| fresh)
    }

    /// A corner with no normal takes the face's. For each other one, `share` gets its place in the face and the number
    /// of a fresh vertex, and returns either that or the number of an earlier vertex that is the same.
    pub fn add_face(&mut self, corners: &[Corner], mut share: impl FnMut(usize, u32) -> u32) -> Result<(), String> {
        if !self.admit(corners)? {
            return Ok(());
        }
        self.face_points.clear();
        self.face_points.extend(corners.iter().map(|corner| corner.position));
        let area = polygon::area(&self.face_points);
        let face_normal = area.normalize_or(Vec3::Z);
        self.face_vertices.clear();
        for (place, corner) in corners.iter().enumerate() {
            let fresh = self.next_face_vertex();
            let vertex = if corner.normal.is_some() { share(place, fresh) } else { fresh };
            if vertex == fresh {
                self.triangles.push(corner, face_normal);
            }
            self.face_vertices.push(vertex);
        }
        let cut = polygon::cut(&self.face_points, area);
        let vertices = &self.face_vertices;
        if let Cut::Triangles(triangles) = &cut {
            self.triangles.indices.extend(triangles.iter().flatten().map(|&place| vertices[place]));
        } else {
            for last in 2..vertices.len() {
                self.triangles.indices.extend([vertices[0], vertices[last - 1], vertices[last]]);
            }
        }
        if cut == Cut::TooIntricate {
            self.omit(Omission::IntricateFace);
        }
        Ok(())
    }

    /// Joins each corner to the next.
    pub fn add_line(&mut self, corners: &[Corner]) -> Result<(), String> {
        if self.admit(corners)? {
            for (place, corner) in corners.iter().enumerate() {
                let vertex = self.lines.push(corner, Vec3::Z);
                if place > 0 {
                    self.lines.indices.extend([vertex - 1, vertex]);
                }
            }
        }
        Ok(())
    }

    pub fn add_point(&mut self, corner: Corner) -> Result<(), String> {
        if self.admit(&[corner])? {
            let vertex = self.points.push(&corner, Vec3::Z);
            self.points.indices.push(vertex);
        }
        Ok(())
    }

    /// Counts the corners against the limit, and says whether they can be drawn.
    fn admit(&mut self, corners: &[Corner]) -> Result<bool, String> {
        self.corner_count += corners.len() as u64;
        if self.corner_count > limits::VERTICES {
            return Err(too_many_corners());
        }
        let is_finite = corners.iter().all(|corner| corner.position.is_finite());
        if !is_finite {
            self.omit(Omission::NotFinite);
        }
        Ok(is_finite)
    }

    pub fn finish(mut self) -> Model {
        let kinds =
            [(Primitive::Triangles, self.triangles), (Primitive::Lines, self.lines), (Primitive::Points, self.points)];
        let mut meshes = Vec::new();
        let mut bounds = [Vec3::INFINITY, Vec3::NEG_INFINITY];
        for (primitive, buffers) in kinds.into_iter().filter(|(_, buffers)| !buffers.indices.is_empty()) {
            let (mesh, uncolored) = buffers.into_mesh(primitive);
            bounds = [bounds[0].min(mesh.bounds[0]), bounds[1].max(mesh.bounds[1])];
            meshes.push((mesh, uncolored));
        }
        if meshes.is_empty() {
            self.omissions.push(Omission::Empty);
        }
        // With the same bounds the parts turn about one centre when the model is picked and moved.
        let part = |(mesh, uncolored)| Part { mesh: Arc::new(Mesh { bounds, ..mesh }), uncolored };
        Model { parts: meshes.into_iter().map(part).collect(), omissions: self.omissions }
    }
}

impl Buffers {
    fn push(&mut self, corner: &Corner, default_normal: Vec3) -> u32 {
        let number = self.vertices.len();
        let vertex = Vertex::new(corner.position, corner.normal.unwrap_or(default_normal), [0.0; 2]);
        self.vertices.push(Vertex { texcoord: corner.texcoord.into(), ..vertex });
        if let Some(color) = corner.color {
            self.colors.resize(number, None);
            self.colors.push(Some(color.into()));
        }
        number as u32
    }

    /// The mesh, and those of its vertices that lack a colour though others have one.
    fn into_mesh(mut self, primitive: Primitive) -> (Mesh, Vec<u32>) {
        if !self.colors.is_empty() {
            self.colors.resize(self.vertices.len(), None);
        }
        let uncolored =
            (0..).zip(&self.colors).filter(|(_, color)| color.is_none()).map(|(vertex, _)| vertex).collect();
        let colors = self.colors.iter().map(|color| color.unwrap_or([1.0; 4])).collect();
        (Mesh { colors, ..Mesh::new(primitive, self.vertices, self.indices) }, uncolored)
    }
}

/// Brings colours from 0 to 255 into the range 0 to 1. Formats that write colours as decimals do not say which they
/// use, so the brightest decides, with room for a little overshoot.
pub fn rescale_colors<'a>(colors: impl Iterator<Item = &'a mut Vec4>) {
    let mut colors: Vec<&mut Vec4> = colors.collect();
    if colors.iter().any(|color| color.truncate().max_element() > 2.0) {
        for color in &mut colors {
            let alpha = if color.w > 1.0 { color.w / 255.0 } else { color.w };
            **color = (color.truncate() / 255.0).extend(alpha);
        }
    }
    // Some programs fill the alpha with zeros, and nobody saves an invisible model.
    if colors.iter().all(|color| color.w == 0.0) {
        for color in colors {
            color.w = 1.0;
        }
    }
}
