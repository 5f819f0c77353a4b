//! The script's geometry, each distinct mesh built once.

use super::Geometry;
use crate::diagnostic::{Diagnostic, Report};
use crate::digest::{Digest, bits, digest};
use crate::limits;
use crate::mesh::{Mesh, ModelError, Primitive, Shape, Vertex, obj, shapefile};
use crate::script::{FileName, ModelForm, RawMode};
use crate::source::{Files, Span};
use glam::Vec4;
use std::collections::HashSet;
use std::sync::Arc;

#[derive(Default)]
pub struct Meshes {
    counted: HashSet<Digest>,
    vertices: u64,
}

impl Meshes {
    pub fn shape(
        &mut self,
        shape: Shape,
        wire: bool,
        as_quads: bool,
        span: &Span,
        files: &mut Files,
    ) -> Result<Geometry, Diagnostic> {
        let key = digest((format!("{shape:?}"), wire, as_quads));
        self.count(key, shape.vertex_count(), span)?;
        let build = || if as_quads { shape.build(false).into_quad_patches() } else { shape.build(wire) };
        Ok(Geometry { key, mesh: files.memo.get_or_make(key, build) })
    }

    pub fn model(
        &mut self,
        file: &FileName,
        form: ModelForm,
        files: &mut Files,
        report: &mut Report,
    ) -> Result<Geometry, Diagnostic> {
        let path = files.find(&file.name, &file.span, report)?;
        let parse = |bytes: &[u8]| match form {
            ModelForm::Solid => obj::parse(bytes),
            ModelForm::Wire => obj::parse(bytes).map(Mesh::into_wire),
            ModelForm::Adjacency => obj::parse(bytes).map(Mesh::into_adjacency),
            ModelForm::Shapefile => shapefile::parse(bytes),
        };
        let (mesh, key) = files.asset(&path, digest(form), parse).map_err(|ModelError { line, cause }| {
            let place = line.map_or(String::new(), |line| format!("{}:{line}: ", path.display()));
            Diagnostic::error(&file.span, format!("cannot read `{}`: {place}{cause}", file.name))
        })?;
        self.count(key, mesh.vertices.len() as u64, &file.span)?;
        Ok(Geometry { key, mesh })
    }

    fn count(&mut self, key: Digest, vertices: u64, span: &Span) -> Result<(), Diagnostic> {
        if !self.counted.contains(&key) {
            let total = self.vertices.saturating_add(vertices);
            if total > limits::VERTICES {
                let message =
                    format!("the scene has {total} vertices by this line, and the limit is {}", limits::VERTICES);
                return Err(Diagnostic::error(span, message).hint("use fewer divisions"));
            }
            self.vertices = total;
            self.counted.insert(key);
        }
        Ok(())
    }
}

/// A position and a colour.
pub type ColoredVertex = (Vec4, Vec4);

/// Vertices written in the script.
pub fn raw(mode: RawMode, vertices: &[ColoredVertex]) -> Geometry {
    let count = vertices.len() as u32;
    let points = vertices.iter().map(|(position, _)| Vertex::at(*position)).collect();
    let mesh = match mode {
        RawMode::Native(primitive) => Mesh::in_order(primitive, points),
        RawMode::QuadStrip => Mesh::in_order(Primitive::TriangleStrip, points),
        RawMode::Quads => {
            let indices = (0..count / 4).flat_map(|quad| [0, 1, 3, 1, 2, 3].map(|corner| quad * 4 + corner)).collect();
            Mesh::new(Primitive::Triangles, points, indices)
        }
    };
    let mesh = Mesh { colors: vertices.iter().map(|(_, color)| color.to_array()).collect(), ..mesh };
    Geometry { key: digest((mode, bits(&mesh.vertices), bits(&mesh.colors))), mesh: Arc::new(mesh) }
}
