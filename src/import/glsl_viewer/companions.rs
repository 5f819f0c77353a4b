//! The vertex shader and the model that go with a fragment shader.

use crate::diagnostic::Diagnostic;
use crate::files::Files;
use crate::import::Options;
use crate::mesh::{self, ModelError, ObjMaterials};
use crate::source::{self, Source};
use glam::Vec3;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const VERTEX_ENDINGS: [&str; 2] = ["vert", "vs"];
const MODEL_ENDINGS: [&str; 5] = ["obj", "ply", "stl", "glb", "gltf"];

pub fn is_companion(path: &Path) -> bool {
    has_ending(path, &VERTEX_ENDINGS) || has_ending(path, &MODEL_ENDINGS)
}

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    endings.contains(&source::extension(path).as_str())
}

pub struct Companions {
    pub vertex: Option<Arc<Source>>,
    pub model: Option<Model>,
}

pub struct Model {
    pub path: PathBuf,
    pub center: Vec3,
    /// From the origin to the farther corner of its box.
    pub reach: f32,
    pub has_colors: bool,
}

impl Companions {
    /// Of each sort, the last that the user gave, or else the file that is named as the shader is.
    pub fn find(fragment: &Path, options: &Options, files: &mut Files) -> Result<Self, Diagnostic> {
        let mut choose = |endings: &[&str]| {
            let given = options.companions.iter().rfind(|path| has_ending(path, endings)).cloned();
            given.or_else(|| {
                endings.iter().map(|ending| fragment.with_extension(ending)).find(|path| files.exists(path))
            })
        };
        let [vertex, model] = [choose(&VERTEX_ENDINGS), choose(&MODEL_ENDINGS)];
        let vertex =
            vertex.map(|path| files.text(&path).map_err(|cause| cannot_read(&path, cause.into()))).transpose()?;
        Ok(Self { vertex, model: model.map(|path| Model::read(path, files)).transpose()? })
    }
}

impl Model {
    fn read(path: PathBuf, files: &mut Files) -> Result<Self, Diagnostic> {
        let (model, _) =
            mesh::Model::load(&path, ObjMaterials::Use, files).map_err(|error| cannot_read(&path, error))?;
        let corners = || model.parts.iter().flat_map(|part| part.mesh.bounds);
        let low = corners().reduce(Vec3::min).unwrap_or_default();
        let high = corners().reduce(Vec3::max).unwrap_or_default();
        let reach = Some(low.length().max(high.length())).filter(|reach| reach.is_normal()).unwrap_or(1.0);
        let has_colors = model.parts.iter().any(|part| !part.mesh.colors.is_empty());
        Ok(Self { path, center: low.midpoint(high), reach, has_colors })
    }
}

fn cannot_read(path: &Path, ModelError { line, cause }: ModelError) -> Diagnostic {
    let place = line.map_or(String::new(), |line| format!("line {line}: "));
    Diagnostic::unplaced(format!("cannot read `{}`: {place}{cause}", path.display()))
}
