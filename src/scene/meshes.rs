//! The script's geometry, each distinct mesh built once.

use super::Geometry;
use crate::base::digest::{Digest, bits, digest};
use crate::base::limits;
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::mesh::{Mesh, Model, ModelError, ObjMaterials, Omission, Primitive, Shape, Vertex, shapefile};
use crate::script::{FileName, ModelForm, RawMode};
use crate::source::Span;
use glam::Vec4;
use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

#[derive(Default)]
pub struct Meshes {
    counted: HashSet<Digest>,
    vertices: u64,
}

/// How a model file is to be read.
#[derive(Clone, Copy, Hash)]
pub struct Reading {
    pub form: ModelForm,
    pub materials: ObjMaterials,
}

pub struct LoadedModel {
    /// One for each kind of primitive.
    pub parts: Vec<Geometry>,
    pub omissions: Vec<Omission>,
}

impl Reading {
    fn load(self, path: &Path, files: &mut Files) -> Result<(Arc<Model>, Digest), ModelError> {
        let convert = match self.form {
            ModelForm::Solid => return Model::load(path, self.materials, files),
            ModelForm::Shapefile => {
                return files.asset(path, digest(self), |bytes| shapefile::parse(bytes).map(Model::from));
            }
            ModelForm::Wire => Model::into_wire,
            ModelForm::Adjacency => Model::into_adjacency,
        };
        files.asset_with_side_files(path, digest(self), |bytes, side_file| {
            Model::read(bytes, self.materials, side_file).map(convert)
        })
    }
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

    /// `color` is for the vertices that a partly coloured model leaves plain.
    pub fn model(
        &mut self,
        file: &FileName,
        reading: Reading,
        color: Vec4,
        files: &mut Files,
        report: &mut Report,
    ) -> Result<LoadedModel, Diagnostic> {
        let path = files.find(&file.name, &file.span, report)?;
        let (model, model_key) = reading.load(&path, files).map_err(|ModelError { line, cause }| {
            let place = line.map_or(String::new(), |line| format!("{}:{line}: ", path.display()));
            Diagnostic::error(&file.span, format!("cannot read `{}`: {place}{cause}", file.name))
        })?;
        let mut parts = Vec::new();
        for (number, part) in model.parts.iter().enumerate() {
            let fill = (!part.uncolored.is_empty() && color != Vec4::ONE).then_some(color.to_array());
            let key = digest((model_key, number, fill.map(|color| color.map(f32::to_bits))));
            self.count(key, part.mesh.vertices.len() as u64, &file.span)?;
            let mesh = match fill {
                Some(color) => files.memo.get_or_make(key, || part.filled_with(color)),
                None => part.mesh.clone(),
            };
            parts.push(Geometry { key, mesh });
        }
        Ok(LoadedModel { parts, omissions: model.omissions.clone() })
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

#[cfg(test)]
mod tests {
    use crate::files::Files;
    use crate::scene::{self, Geometry};
    use crate::testing::{Folder, text};
    use std::sync::Arc;

    const MODEL: &str = "mtllib a.mtl\nusemtl paint\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";

    /// The geometry of each draw, and the diagnostics.
    fn load(folder: &Folder, files: &mut Files) -> (Vec<Geometry>, String) {
        let loaded = scene::load(&folder.path("s.glib"), &Default::default(), files);
        let plan = loaded.plan.unwrap();
        let draws = plan.passes.iter().flat_map(|pass| pass.draws());
        (draws.map(|draw| draw.geometry.clone()).collect(), text(&loaded.report))
    }

    #[test]
    fn a_reload_follows_side_files_and_repeats_warnings() {
        let folder = Folder::new(&[("s.glib", "Model a.obj"), ("a.obj", MODEL)]);
        let mut files = Files::default();
        let (plain, _) = load(&folder, &mut files);
        assert!(plain[0].mesh.colors.is_empty());
        assert!(files.paths().any(|path| path == folder.path("a.mtl")));

        folder.write("a.mtl", "newmtl paint\nKd 1 0 0\nd 0.5");
        let (red, warnings) = load(&folder, &mut files);
        assert!(warnings.contains("translucent"), "{warnings}");
        let fingerprint = files.fingerprint();
        let (cached, repeated) = load(&folder, &mut files);
        assert!(Arc::ptr_eq(&red[0].mesh, &cached[0].mesh));
        assert_eq!((repeated, files.fingerprint()), (warnings, fingerprint));

        folder.write("a.mtl", "newmtl paint\nKd 0 0 1");
        let (blue, _) = load(&folder, &mut files);
        assert_eq!(blue[0].mesh.colors[0], [0.0, 0.0, 1.0, 1.0]);
        assert!(blue[0].key != red[0].key && files.fingerprint() != fingerprint);
    }

    #[test]
    fn copies_of_a_model_take_the_materials_beside_each() {
        let folder = Folder::new(&[("s.glib", "Model x/a.obj\nModel y/a.obj"), ("x/a.obj", MODEL), ("y/a.obj", MODEL)]);
        folder.write("x/a.mtl", "newmtl paint\nKd 0.25");
        folder.write("y/a.mtl", "newmtl paint\nKd 0.75");
        let (copies, _) = load(&folder, &mut Files::default());
        assert_eq!([copies[0].mesh.colors[0][0], copies[1].mesh.colors[0][0]], [0.25, 0.75]);
    }

    #[test]
    fn a_network_name_in_a_model_is_only_looked_for_beside_it() {
        for name in [r"\\host.invalid\share\a.mtl", "//host.invalid/a.mtl", "http://host.invalid/a.mtl"] {
            let folder = Folder::new(&[("s.glib", "Model a.obj"), ("a.obj", &MODEL.replace("a.mtl", name))]);
            let mut files = Files::default();
            load(&folder, &mut files);
            let asked = files.paths().find(|path| path.ends_with("a.mtl")).unwrap();
            assert!(asked.starts_with(folder.path("")), "{asked:?}");
        }
    }
}
