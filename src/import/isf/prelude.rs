//! What a host declares for an effect, as GLSL that both of its shaders start with.

use crate::import::survey::Survey;
use crate::source::{Composer, Slot, Source, Span};
use std::path::Path;
use std::sync::Arc;

/// The script defines it for each pass. `PASSINDEX` is a variable, so that an index such as `PASSINDEX - 1` compiles.
pub const PASS_MACRO: &str = "ISF_PASS";

const ALWAYS: &str = "\
// The effect's inputs, and what an ISF host would declare. Each of its shaders starts with this.
uniform vec2 RENDERSIZE; // @uResolution
uniform float TIME; // @uTime
uniform int FRAMEINDEX; // @uFrame
varying vec2 isf_FragNormCoord;
#define isf_vertShaderInit() (gl_Position = gl_Vertex, isf_FragNormCoord = gl_Vertex.xy * .5 + .5)
#define IMG_SIZE(image) vec2(textureSize(image, 0))
#define IMG_NORM_PIXEL texture2D
#define IMG_PIXEL(image, at) texture2D(image, (at) / IMG_SIZE(image))
#define IMG_THIS_PIXEL(image) texture2D(image, isf_FragNormCoord)
#define IMG_THIS_NORM_PIXEL IMG_THIS_PIXEL";

/// Each is declared only for an effect that names it.
const ON_DEMAND: [(&str, &str); 5] = [
    ("PASSINDEX", "int PASSINDEX = ISF_PASS;"),
    ("TIMEDELTA", "uniform float isf_Delta; // @uTimeDelta\nfloat TIMEDELTA = FRAMEINDEX == 0 ? 0. : isf_Delta;"),
    ("DATE", "uniform vec4 isf_Date; // @u_date\nvec4 DATE = isf_Date + vec4(0, 1, 0, 0);"),
    ("vv_FragNormCoord", "#define vv_FragNormCoord isf_FragNormCoord"),
    ("vv_vertShaderInit", "#define vv_vertShaderInit isf_vertShaderInit"),
];

pub struct Prelude<'a> {
    text: Composer,
    survey: &'a Survey,
}

impl<'a> Prelude<'a> {
    pub fn new(survey: &'a Survey, header: &Span) -> Self {
        let mut text = Composer::default();
        text.line(ALWAYS, header);
        for (name, declaration) in ON_DEMAND {
            if let Some(mention) = survey.mention_of(name) {
                text.line(declaration, mention);
            }
        }
        text.blank_line();
        Self { text, survey }
    }

    pub fn control(&mut self, declaration: &str, control: &str, at: &Span, slot: Slot) {
        self.text.write(format!("uniform {declaration}; // "), at);
        self.text.control(format!("{control}\n"), at, slot);
    }

    pub fn sampler(&mut self, type_name: &str, name: &str, at: &Span) {
        self.text.line(format!("uniform {type_name} {name};"), at);
        // These leak from one host's insides.
        for (suffix, value) in
            [("imgSize", format!("IMG_SIZE({name})")), ("imgRect", "vec4(0, 0, 1, 1)".into()), ("flip", "false".into())]
        {
            if self.survey.mentions(&format!("_{name}_{suffix}")) {
                self.text.line(format!("#define _{name}_{suffix} {value}"), at);
            }
        }
    }

    pub fn finish(self, path: &Path) -> Arc<Source> {
        self.text.finish(path)
    }
}
