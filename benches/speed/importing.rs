//! A simulation in each imported format, against the same work written by hand in GLIB.

use crate::measure::{at_most, note, race};
use crate::support::Project;
use glibpad::Scene;

const STEP: &str = "vec4 spread(sampler2D last, vec2 at, vec2 size) {
    vec4 sum = vec4(sin(at * 40.), 0, 1) * .01;
    for (int i = 0; i < 4; i++) sum += .245 * texture(last, at + vec2(i / 2, i % 2) / size);
    return sum;
}";
const BY_HAND: &str = "Texture2D state window format=rgba32f\nRenderToTexture state\nFragment step.frag\nProgram Step\nFullscreenQuad\n\
    RenderToTexture\nFragment show.frag\nProgram Show\nFullscreenQuad";

fn project() -> Project {
    let step = format!(
        "uniform sampler2D state; uniform vec2 uResolution;\n{STEP}
        void main() {{ gl_FragColor = spread(state, gl_FragCoord.xy / uResolution, uResolution); }}"
    );
    let show = "uniform sampler2D state; uniform vec2 uResolution;
        void main() { gl_FragColor = vec4(texture(state, gl_FragCoord.xy / uResolution).rgb, 1); }";
    let isf = format!(
        r#"/*{{"PASSES": [{{"TARGET": "state", "PERSISTENT": true, "FLOAT": true}}, {{}}]}}*/
        {STEP}
        void main() {{
            if (PASSINDEX == 0) gl_FragColor = spread(state, isf_FragNormCoord, RENDERSIZE);
            else gl_FragColor = vec4(IMG_THIS_PIXEL(state).rgb, 1);
        }}"#
    );
    let viewer = format!(
        "uniform sampler2D u_doubleBuffer0; uniform vec2 u_resolution;\n{STEP}
        void main() {{
        #ifdef DOUBLE_BUFFER_0
            gl_FragColor = spread(u_doubleBuffer0, gl_FragCoord.xy / u_resolution, u_resolution);
        #else
            gl_FragColor = vec4(texture(u_doubleBuffer0, gl_FragCoord.xy / u_resolution).rgb, 1);
        #endif
        }}"
    );
    let pass = |kind: &str, outputs: &[&str], color: &str| {
        let code = format!("{STEP}\nvoid mainImage(out vec4 c, vec2 p) {{ p /= iResolution.xy; c = {color}; }}");
        let sampler = serde_json::json!({"filter": "linear", "wrap": "clamp"});
        let input = serde_json::json!({"id": "4dXGR8", "type": "buffer", "channel": 0, "sampler": sampler});
        let outputs = Vec::from_iter(outputs.iter().map(|id| serde_json::json!({"id": id, "channel": 0})));
        serde_json::json!({"type": kind, "code": code, "inputs": [input], "outputs": outputs})
    };
    let passes = [
        pass("image", &[], "texture(iChannel0, p)"),
        pass("buffer", &["4dXGR8"], "spread(iChannel0, p, iResolution.xy)"),
    ];
    let as_glsl_viewer_does =
        BY_HAND.replace("rgba32f", "rgba32f wrap=repeat").replace("Fragment show", "Enable blend\nFragment show");
    Project::new(&[
        ("hand.glib", BY_HAND),
        ("blended.glib", &as_glsl_viewer_does),
        ("step.frag", &step),
        ("show.frag", show),
        ("effect.fs", &isf),
        ("viewer.frag", &viewer),
        ("toy.json", &serde_json::json!({"renderpass": passes}).to_string()),
    ])
}

pub fn imported() {
    let project = project();
    let [mut by_hand, mut blended, mut isf, mut viewer, mut toy] =
        ["hand.glib", "blended.glib", "effect.fs", "viewer.frag", "toy.json"].map(|name| {
            let mut scene = Scene::open(project.path(name)).unwrap();
            let mut frame = 0;
            move || {
                frame += 1;
                scene.render(frame, 800, 600).unwrap();
            }
        });
    let [by_hand, blended, isf, viewer, toy] = race(201, [&mut by_hand, &mut blended, &mut isf, &mut viewer, &mut toy]);
    note("a frame of two passes, written in GLIB", by_hand * 1e3, "ms");
    at_most("  from ISF", isf / by_hand, "x", 1.05);
    at_most("  from Shadertoy", toy / by_hand, "x", 1.05);
    note("  from glslViewer, which also blends and wraps", viewer / by_hand, "x");
    at_most("    against GLIB that does so too", viewer / blended, "x", 1.05);
}
