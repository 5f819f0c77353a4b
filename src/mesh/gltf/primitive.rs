//! One primitive of a mesh, placed by a node and broken into triangles, lines or points.

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::material::Paint;
use super::schema::{self, Document, item};
use crate::mesh::assembly::{Assembly, Corner};
use crate::mesh::{Omission, Primitive as Mode};
use glam::{Mat3, Mat4, Vec3};

const MODES: [Mode; 7] = [
    Mode::Points,
    Mode::Lines,
    Mode::LineLoop,
    Mode::LineStrip,
    Mode::Triangles,
    Mode::TriangleStrip,
    Mode::TriangleFan,
];

pub struct Primitive<'a> {
    mode: Mode,
    positions: Accessor<'a>,
    normals: Option<Accessor<'a>>,
    texcoords: Option<Accessor<'a>>,
    colors: Option<Accessor<'a>>,
    indices: Option<Accessor<'a>>,
    paint: Paint,
}

pub struct Placement {
    points: Mat4,
    normals: Mat3,
    is_mirrored: bool,
}

impl Placement {
    pub fn new(points: Mat4) -> Self {
        let Mat3 { x_axis, y_axis, z_axis } = Mat3::from_mat4(points);
        let determinant = x_axis.cross(y_axis).dot(z_axis);
        // The cofactors act as the inverse transpose does, and also exist where a scale is zero.
        let cofactors = Mat3::from_cols(y_axis.cross(z_axis), z_axis.cross(x_axis), x_axis.cross(y_axis));
        let is_mirrored = determinant < 0.0;
        Self { points, normals: if is_mirrored { -cofactors } else { cofactors }, is_mirrored }
    }
}

impl<'a> Primitive<'a> {
    /// None if it has no positions, which the format allows.
    pub fn open(
        primitive: &schema::Primitive,
        document: &Document,
        buffers: &'a Buffers<'_>,
        assembly: &mut Assembly,
    ) -> Result<Option<Self>, String> {
        let open = |number: usize| Accessor::open(number, document, buffers);
        let Some(&positions) = primitive.attributes.get("POSITION") else { return Ok(None) };
        let positions = open(positions)?;
        let attribute = |name: &str| match primitive.attributes.get(name).copied().map(open).transpose()? {
            Some(accessor) if accessor.count < positions.count => {
                Err(format!("a primitive has {} positions and only {} of {name}", positions.count, accessor.count))
            }
            accessor => Ok(accessor),
        };
        let paint = match primitive.material {
            Some(material) => Paint::new(item(&document.materials, material, "material")?, document, assembly),
            None => Paint::default(),
        };
        if !primitive.targets.is_empty() {
            assembly.omit(Omission::MorphTargets);
        }
        let mode = primitive.mode.unwrap_or(4);
        Ok(Some(Self {
            mode: *MODES.get(mode as usize).ok_or_else(|| format!("{mode} is not a primitive mode"))?,
            normals: attribute("NORMAL")?,
            texcoords: attribute(&format!("TEXCOORD_{}", paint.texcoord_set))?,
            colors: attribute("COLOR_0")?.map(Accessor::normalized),
            indices: primitive.indices.map(open).transpose()?,
            positions,
            paint,
        }))
    }

    /// The largest count that no bytes of the file vouch for.
    pub fn unbacked_count(&self) -> usize {
        let accessors = [Some(&self.positions), self.indices.as_ref()].into_iter().flatten();
        accessors.filter(|accessor| !accessor.is_dense()).map(|accessor| accessor.count).max().unwrap_or(0)
    }

    fn length(&self) -> usize {
        self.indices.as_ref().unwrap_or(&self.positions).count
    }

    /// The corners that it gives, once strips, fans and loops are written out.
    pub fn corner_count(&self) -> u64 {
        let length = self.length() as u64;
        match self.mode {
            Mode::LineStrip | Mode::LineLoop => length.saturating_mul(2),
            Mode::TriangleStrip | Mode::TriangleFan => length.saturating_mul(3),
            _ => length,
        }
    }

    /// `shared` has the last vertex made from each position of any primitive. It is never cleared, since many
    /// small primitives may index one large accessor.
    pub fn add(
        &self,
        placement: &Placement,
        shared: &mut Vec<Option<u32>>,
        assembly: &mut Assembly,
    ) -> Result<(), String> {
        let length = self.length();
        let corner = |place: usize| self.vertex_at(place).map(|vertex| self.corner(vertex, placement));
        let mut line = |from: usize, to: usize| assembly.add_line(&[corner(from)?, corner(to)?]);
        match self.mode {
            Mode::Points => (0..length).try_for_each(|place| assembly.add_point(corner(place)?)),
            Mode::Lines => (0..length / 2).try_for_each(|pair| line(2 * pair, 2 * pair + 1)),
            Mode::LineStrip => (1..length).try_for_each(|end| line(end - 1, end)),
            Mode::LineLoop => (0..length).try_for_each(|start| line(start, (start + 1) % length)),
            _ => self.add_triangles(placement, shared, assembly),
        }
    }

    fn add_triangles(
        &self,
        placement: &Placement,
        shared: &mut Vec<Option<u32>>,
        assembly: &mut Assembly,
    ) -> Result<(), String> {
        if self.normals.is_some() && shared.len() < self.positions.count {
            shared.resize(self.positions.count, None);
        }
        let first_own = assembly.next_face_vertex();
        let count = if self.mode == Mode::Triangles { self.length() / 3 } else { self.length().saturating_sub(2) };
        for number in 0..count {
            let [a, b, c] = match self.mode {
                Mode::TriangleStrip => [number, number + 1 + number % 2, number + 2 - number % 2],
                Mode::TriangleFan => [number + 1, number + 2, 0],
                _ => [3 * number, 3 * number + 1, 3 * number + 2],
            };
            let mut vertices = [self.vertex_at(a)?, self.vertex_at(b)?, self.vertex_at(c)?];
            if placement.is_mirrored {
                vertices.swap(1, 2);
            }
            assembly.add_face(&vertices.map(|vertex| self.corner(vertex, placement)), |place, fresh| {
                let known = &mut shared[vertices[place]];
                *known.insert(known.filter(|&vertex| vertex >= first_own).unwrap_or(fresh))
            })?;
        }
        Ok(())
    }

    fn vertex_at(&self, place: usize) -> Result<usize, String> {
        let vertex = self.indices.as_ref().map_or(place, |indices| indices.whole_number(place));
        if vertex >= self.positions.count {
            return Err(format!(
                "a primitive uses vertex {vertex}, and has only {}, which count from 0",
                self.positions.count
            ));
        }
        Ok(vertex)
    }

    fn corner(&self, vertex: usize, placement: &Placement) -> Corner {
        let read = |accessor: &Option<Accessor<'_>>| accessor.as_ref().map(|accessor| accessor.vector(vertex));
        let position = placement.points * self.positions.vector(vertex).with_w(1.0);
        let normal = read(&self.normals).map(|normal| placement.normals * normal.truncate());
        Corner {
            position: position.truncate(),
            normal: normal.and_then(Vec3::try_normalize),
            texcoord: read(&self.texcoords).map(|stored| self.paint.texcoord(stored)).unwrap_or_default(),
            color: self.paint.color(read(&self.colors)),
        }
    }
}
