use super::*;
use crate::testing::{Folder, seeded};
use proptest::prelude::*;

const SCRIPT: &str =
    "Texture2D wall 4 4\nVertex a.vert\nFragment a.frag\nProgram A \\\n  uGain <0 1 2> uWall wall\nSphere 1 20\n";
const VERTEX: &str = "void main() { gl_Position = gl_Vertex; }\n";
const LIBRARY: &str = "struct Hit { float t; vec3 normal; };\n// The nearest surface, é.\nHit cast(vec3 from, vec3 along) { return Hit(1., along); }\n";
const SHADER: &str = "#include \"lib.glsl\"\n#define TWICE(x) (2. * x)\nuniform float uGain; // How bright\nuniform sampler2D uWall; uniform float uTime;\n\
    float other(float hidden) { return hidden; }\nvoid main() {\n    Hit hits[2];\n    float depth = 1.;\n    for (int turn = 0; turn < 2; turn++) { vec2 depth = vec2(0); /*a*/ }\n    /*b*/\n    float later;\n}\n";

struct Scene(Folder, Knowledge);

impl Scene {
    fn new() -> Self {
        let folder = Folder::new(&[("s.glib", SCRIPT), ("a.vert", VERTEX), ("a.frag", SHADER), ("lib.glsl", LIBRARY)]);
        let knowledge = Knowledge::of(&folder.load().plan.unwrap());
        Self(folder, knowledge)
    }

    /// Asks at the `|`, in a text where `typed` has taken the place of `old` since it was outlined.
    fn ask<T>(&self, name: &str, [old, typed]: [&str; 2], question: impl Fn(&Knowledge, Caret<'_>) -> T) -> T {
        let text = self.0.read(name).replacen(old, typed, 1);
        let offset = text.find('|').unwrap();
        question(&self.1, Caret { path: &self.0.path(name), text: &text.replace('|', ""), offset })
    }

    fn offers(&self, name: &str, edit: [&str; 2]) -> Vec<String> {
        let completions = self.ask(name, edit, Knowledge::complete);
        completions.into_iter().flat_map(|it| it.topics).map(|topic| topic.name).collect()
    }

    fn hover(&self, name: &str, edit: [&str; 2]) -> String {
        let (_, topic) = self.ask(name, edit, Knowledge::hover).unwrap();
        format!("{}: {}", topic.declarations[0], topic.help)
    }

    fn definition(&self, name: &str, edit: [&str; 2]) -> String {
        let span = self.ask(name, edit, Knowledge::definition).unwrap();
        format!("{}:{} {}", span.source.name(), span.line(), span.text())
    }

    fn argument(&self, name: &str, edit: [&str; 2]) -> String {
        let Signatures { forms, active, argument, .. } = self.ask(name, edit, Knowledge::signatures).unwrap();
        forms[active].text[forms[active].parameters[argument].clone()].to_owned()
    }
}

#[test]
fn completion_follows_scope_stage_and_type() {
    let scene = Scene::new();
    let has = |edit: [&str; 2], name: &str| scene.offers("a.frag", edit).iter().any(|offer| offer == name);
    assert!(has(["/*a*/", "tu|"], "turn") && !has(["/*b*/", "tu|"], "turn"));
    assert!(!has(["/*b*/", "hi|"], "hidden") && !has(["/*b*/", "la|"], "later") && has(["/*b*/", "TW|"], "TWICE"));
    assert!(has(["/*b*/", "iCh|"], "iChannel0") && !has(["/*b*/", "gl_Ve|"], "gl_Vertex"));
    assert_eq!(scene.offers("a.vert", ["gl_Vertex", "gl_Vertex|"])[0], "gl_Vertex");
    assert_eq!(scene.offers("a.frag", ["/*b*/", "hits[int(depth)].|"]), ["t", "normal"]);
    assert_eq!(scene.offers("a.frag", ["/*b*/", "cast(a, b).normal.x|"]), ["x", "xy", "xyz"]);
    assert_eq!(scene.offers("a.frag", ["/*b*/", "smooth|"]), ["smoothstep"]);
    assert!(has(["/*b*/", "float included = smooth|"], "smoothstep"));
    assert_eq!(scene.offers("a.frag", ["uniform float uTime", "uniform vec2 uRes|"]), ["uResolution"]);
    for quiet in ["// de|", "float de|", "1.|", "/* de|"] {
        assert_eq!(scene.offers("a.frag", ["/*b*/", quiet]), [""; 0], "{quiet}");
    }
}

#[test]
fn hover_gives_the_type_and_a_line_of_help() {
    let scene = Scene::new();
    for (edit, expected) in [
        (["/*a*/", "de|pth"], "vec2 depth: "),
        (["/*b*/", "de|pth"], "float depth: "),
        (["/*b*/", "uGain|"], "uniform float uGain: How bright"),
        (["/*b*/", "|uTime"], "uniform float uTime: Seconds since the scene began."),
        (["/*b*/", "ca|st("], "Hit cast(vec3 from, vec3 along): The nearest surface, é."),
        (["/*b*/", "hits[0].normal.x|z"], "vec2 xz: "),
        (["/*b*/", "leng|th(x)"], "float length(T v): How long a vector is."),
    ] {
        assert_eq!(scene.hover("a.frag", edit), expected);
    }
    assert_eq!(
        scene.hover("s.glib", ["Sphere", "Sph|ere"]),
        "Sphere radius=1 slices=60 stacks=60: A sphere with its poles on Y."
    );
    assert_eq!(scene.hover("s.glib", ["uGain", "uG|ain"]), "uniform float uGain: How bright");
}

#[test]
fn definitions_cross_files_and_languages() {
    let scene = Scene::new();
    assert_eq!(scene.definition("a.frag", ["/*b*/", "ca|st"]), "lib.glsl:3 cast");
    assert_eq!(scene.definition("a.frag", ["/*b*/", "hits[1].nor|mal"]), "lib.glsl:1 normal");
    assert_eq!(scene.definition("a.frag", ["/*b*/", "TWI|CE(1.)"]), "a.frag:2 TWICE");
    assert_eq!(scene.definition("a.frag", ["lib.glsl", "lib.g|lsl"]), "lib.glsl:1 ");
    assert_eq!(scene.definition("s.glib", ["uGain", "uG|ain"]), "a.frag:3 uGain");
    assert_eq!(scene.definition("s.glib", ["uWall wall", "uWall w|all"]), "s.glib:1 Texture2D wall 4 4");
    assert_eq!(scene.definition("s.glib", ["a.vert", "a.v|ert"]), "a.vert:1 ");
}

#[test]
fn signatures_mark_the_argument_at_the_caret() {
    let scene = Scene::new();
    assert_eq!(scene.argument("a.frag", ["/*b*/", "cast(vec3(1, 2, 3), (1. + |"]), "vec3 along");
    assert_eq!(scene.argument("a.frag", ["/*b*/", "mix(a, b[f(1, 2)], |"]), "T amount");
    assert_eq!(scene.argument("a.frag", ["/*b*/", "Hit(1., |"]), "vec3 normal");
    assert_eq!(scene.argument("a.frag", ["/*b*/", "TWICE(|"]), "x");
    assert_eq!(scene.argument("s.glib", ["1 20", "1 2|0"]), "slices=60");
}

#[test]
fn a_script_completes_commands_uniforms_textures_options_and_files() {
    let scene = Scene::new();
    assert_eq!(scene.offers("s.glib", ["Sphere 1 20", "fullsc|"]), ["FullscreenQuad"]);
    assert_eq!(scene.offers("s.glib", ["uWall wall", "uW|"]), ["uWall"]);
    assert_eq!(scene.offers("s.glib", ["uWall wall", "uWall wa|"]), ["wall"]);
    assert_eq!(scene.offers("s.glib", ["4 4", "4 4 wrap=m|"]), ["wrap=mirror"]);
    assert_eq!(scene.offers("s.glib", ["Fragment a.frag", "Fragment a.|"]), ["a.frag", "a.vert"]);
    assert_eq!(scene.offers("s.glib", ["Sphere 1 20", "# Sph|"]), [""; 0]);
}

#[test]
fn the_manual_has_only_names_that_shaders_can_use() {
    let uses: Vec<String> = manual::TOPICS
        .iter()
        .filter(|topic| topic.category == Category::Function)
        .map(|topic| format!("{}();", topic.name))
        .collect();
    let source = Source::new("a.vert", format!("void main() {{ {} }}", uses.concat()));
    assert_eq!(crate::testing::text(&Knowledge::of_stray(&source, &mut Files::default()).1), "");
    for topic in manual::TOPICS.iter().filter(|topic| topic.category == Category::Variable) {
        let is_automatic =
            crate::scene::Automatic::named(&topic.name, 1.0).is_some() || topic.name.starts_with("Noise");
        let is_built_in = glsl::built_in_type(&topic.name, crate::base::Stage::Vertex).is_some();
        assert!(if manual::needs_declaring(topic) { is_automatic } else { is_built_in }, "{}", topic.name);
    }
}

#[test]
fn no_text_or_place_makes_a_question_panic() {
    let scene = Scene::new();
    let edits = (
        prop::sample::select(vec!["s.glib", "a.frag"]),
        0..300_usize,
        "[a-z.,()\\[\\]#\"<> é\\\\\n/*=]{0,12}",
        0..300_usize,
    );
    proptest!(seeded(400), |((name, at, typed, offset) in edits)| {
        let mut text = scene.0.read(name);
        text.insert_str(at.min(text.len()), &typed);
        let caret = Caret { path: &scene.0.path(name), text: &text, offset };
        let _ = (scene.1.signatures(caret), scene.1.definition(caret));
        prop_assert!(scene.1.complete(caret).is_none_or(|completions| completions.start <= offset));
        prop_assert!(scene.1.hover(caret).is_none_or(|(word, _)| text.get(word).is_some()));
    });
}
