//! A fragment shader that is a scene by itself.

use super::writer::{Writer, program_name};
use crate::source::{Files, Source};
use std::sync::Arc;

pub fn lower(source: &Arc<Source>, files: &mut Files) -> Arc<Source> {
    let mut writer = Writer::new(&source.path, files);
    let file = writer.alias(&source.path);
    let name = program_name(&source.path.file_stem().unwrap_or_default().to_string_lossy());
    writer.passes.line(format!("Fragment {file}\nProgram  {name}\nFullscreenQuad"), &source.span(0..0));
    writer.finish()
}
