//! Entry points for the fuzzers and the property tests. None may panic on any input.

use crate::base::Stage;
use crate::diagnostic::Report;
use crate::files::Files;
use crate::glsl::{self, Request, Translation};
use crate::mesh::{Model, ObjMaterials};
use crate::picture::{Kind, Picture};
use crate::source::{Source, encoding};
use crate::{mesh, scene};

fn present(report: &Report) {
    for diagnostic in report.all().iter().take(8) {
        std::hint::black_box((diagnostic.render(false), diagnostic.to_json()));
    }
}

/// Parses and plans a script. Its folder does not exist, and holds two shaders.
pub fn script(bytes: &[u8]) {
    let mut files = Files::default();
    let shader = "uniform float a; // <0 1 2>\nuniform vec4 c; uniform sampler2D t; uniform int n[2];\n\
        void main() { gl_FragColor = a * c * texture(t, vec2(n[1])); }";
    let texts = [
        ("s.glib", encoding::decode(bytes)),
        ("f", shader.into()),
        ("v", "void main() { gl_Position = ftransform(); }".into()),
    ];
    files.overlays = texts.map(|(name, text)| (std::path::Path::new("<bundled>/fuzz").join(name), text)).into();
    present(&scene::load("<bundled>/fuzz/s.glib".as_ref(), &Default::default(), &mut files).report);
}

/// Imports a JSON file, and a lone shader of any dialect.
pub fn import(bytes: &[u8]) {
    for name in ["<bundled>/fuzz/s.json", "<bundled>/fuzz/s.frag"] {
        let mut files = Files::default();
        files.overlays.insert(name.into(), encoding::decode(bytes));
        present(&scene::load(name.as_ref(), &Default::default(), &mut files).report);
    }
}

fn translate(text: &str, report: &mut Report) -> Option<Translation> {
    let stages = [Stage::Fragment, Stage::Vertex, Stage::Geometry, Stage::TessEvaluation, Stage::TessControl];
    let source = |(stage, text): (Stage, &str)| (stage, Source::new(format!("<bundled>/fuzz/{stage:?}"), text));
    let mut sources: Vec<_> = stages.into_iter().zip(text.split('@')).map(source).collect();
    sources.sort_by_key(|(stage, _)| *stage);
    glsl::translate(&Request { sources, ..Request::default() }, &mut Files::default(), report)
}

/// Translates a program whose stages are parted by `@`.
pub fn shaders(bytes: &[u8]) {
    let mut report = Report::default();
    let uniforms =
        translate(&encoding::decode(bytes), &mut report).map(|translation| translation.uniforms).unwrap_or_default();
    for comment in uniforms.iter().filter_map(|uniform| uniform.comment.as_ref()) {
        crate::script::control_in_comment(comment, &mut report);
    }
    present(&report);
}

/// Explains a driver's log.
pub fn log(bytes: &[u8]) {
    let mut report = Report::default();
    let Some(translation) = translate("uniform float a;\nvoid main() {\n  gl_FragColor = vec4(a);\n}", &mut report)
    else {
        return;
    };
    let (log, shader) = (String::from_utf8_lossy(bytes), &translation.shaders[1]);
    report.extend(glsl::explain_compile_log(shader, &log, 410));
    report.add(glsl::explain_link_log(&translation, &log, &shader.source.span(0..0)));
    present(&report);
}

/// Decodes a picture or a raw texture.
pub fn texture(bytes: &[u8]) {
    for kind in [Kind::Flat, Kind::Volume] {
        std::hint::black_box(Picture::decode(bytes, kind, 16 << 20).map(Picture::flipped).is_ok());
    }
}

/// Reads a model of any format, and a shapefile. What follows `@@` is the content of every file that the model names.
pub fn model(bytes: &[u8]) {
    let (file, side_file) = match bytes.windows(2).position(|pair| pair == b"@@") {
        Some(at) => (&bytes[..at], Some(&bytes[at + 2..])),
        None => (bytes, None),
    };
    let read = || Model::read(file, ObjMaterials::Use, &mut |_| Ok(side_file.map(<[u8]>::to_vec)));
    if let Ok(model) = read() {
        check_model(&model);
        check_model(&model.into_wire());
        check_model(&read().expect("the same bytes were read before").into_adjacency());
    }
    if let Ok(mesh) = mesh::shapefile::parse(bytes) {
        assert!(mesh.indices.iter().all(|&index| (index as usize) < mesh.vertices.len()));
    }
}

/// What the GPU relies on.
fn check_model(model: &Model) {
    for part in &model.parts {
        let mesh = part.filled_with([0.0; 4]);
        assert!(mesh.indices.iter().all(|&index| (index as usize) < mesh.vertices.len()));
        assert!(mesh.primitive.list_length(0).is_some_and(|length| mesh.indices.len().is_multiple_of(length as usize)));
        assert!(mesh.colors.is_empty() || mesh.colors.len() == mesh.vertices.len());
        assert!(mesh.bounds.iter().all(|corner| corner.is_finite()));
    }
}
