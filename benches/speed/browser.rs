//! Multipass Shadertoy shaders in glibpad and in headless Chromium, each as a whole process on the same driver.

use crate::measure::{at_most, is_on_path, note, race, run};
use crate::support::Project;
use serde_json::{Value, json};
use std::os::unix::fs::MetadataExt;
use std::process::Stdio;

const FRAMES: u32 = 120;
const BUFFER_IDS: [&str; 4] = ["4dXGR8", "XsXGR8", "4sXGR8", "XdfGR8"];
const CHROMIUM_FLAGS: &str = "--headless --dump-dom --no-first-run --disable-background-networking --disable-quic \
    --disable-component-update --disable-sync --ignore-gpu-blocklist --enable-gpu --use-gl=angle --use-angle=gl-egl \
    --disable-gpu-watchdog --user-data-dir=profile";

const RIPPLES: &str = "vec2 size = iResolution.xy; vec4 here = texture(iChannel0, at / size); float around = 0.;
    for (int i = 0; i < 4; i++) around += texture(iChannel0, (at + vec2(i < 2, i > 1) * float(i % 2 * 2 - 1)) / size).x;
    float drip = smoothstep(9., 0., distance(at, size * (.5 + .3 * sin(iTime * vec2(3, 4))))) * sin(float(iFrame) * .5);
    color = vec4(.99 * (around * .5 - here.y) + drip * .1, here.x, 0, 1);";
const WATER: &str = "float height = texture(iChannel1, at / iResolution.xy).x;
    vec3 normal = normalize(vec3(dFdx(height), dFdy(height), .1));
    color = vec4(vec3(.1, .4, .6) + pow(max(dot(normal, normalize(vec3(1, 1, 2))), 0.), 20.), 1);";
const MARCHER: &str = "vec3 ray = normalize(vec3(2. * at - iResolution.xy, iResolution.y)), point = vec3(0, 0, iTime);
    float steps = 0.;
    for (; steps < 24.; steps++) {
        float gap = length(mod(point, 4.) - 2.) - 1.;
        if (gap < .01) break;
        point += gap * ray;
    }
    color = mix(texture(iChannel0, at / iResolution.xy), vec4(vec3(1, .7, .4) * (1. - steps / 24.), 1), .3);";
const BLUR: &str = "color = vec4(0);
    for (int i = -2; i <= 2; i++) color += .2 * texture(iChannel1, (at + vec2(3 * i, 0)) / iResolution.xy);";
const TONE: &str = "color = vec4(sqrt(texture(iChannel1, at / iResolution.xy).rgb), 1);";

pub fn browser() {
    if !is_on_path("chromium") {
        return println!("  not measured: `chromium` is not on PATH");
    }
    compare("ripples, in two passes", &[RIPPLES, WATER]);
    compare("a ray marcher, in three", &[MARCHER, BLUR, TONE]);
}

fn compare(what: &str, bodies: &[&str]) {
    let passes: Vec<String> =
        bodies.iter().map(|body| format!("void mainImage(out vec4 color, vec2 at) {{ {body} }}")).collect();
    let project = Project::new(&[
        ("toy.json", &shadertoy_json(&passes).to_string()),
        ("page.html", include_str!("browser.html")),
    ]);
    let last_frame = project.succeeds(&format!("render toy.json --frame {} -o -", FRAMES - 1)).stdout;
    let mean = last_frame.iter().copied().map(f64::from).sum::<f64>() / last_frame.len() as f64;
    assert!((play_in_chromium(&project, &passes, FRAMES) - mean).abs() < 0.5, "the two drew different pictures");

    let ours = |frames: u32| run(&mut project.command(&format!("render toy.json --frames 0..{frames} -o -")));
    let theirs = |frames: u32| _ = play_in_chromium(&project, &passes, frames);
    let [our_start, our_whole, their_start, their_whole] =
        race(5, [&mut || ours(1), &mut || ours(FRAMES), &mut || theirs(1), &mut || theirs(FRAMES)]);
    let our_frame = (our_whole - our_start) / f64::from(FRAMES - 1);
    let their_frame = (their_whole - their_start) / f64::from(FRAMES - 1);
    note(&format!("{what}: start to frame {FRAMES}"), our_whole, "s");
    at_most("  against Chromium", our_whole / their_whole, "x", 1.0);
    note("  each frame after the first", our_frame * 1e3, "ms");
    at_most("  against Chromium", our_frame / their_frame, "x", 1.0);
}

/// Each buffer reads itself on channel 0, and each pass the one before it on channel 1. The last is the image.
fn shadertoy_json(passes: &[String]) -> Value {
    let input = |channel: usize, buffer: usize| {
        let sampler = json!({"filter": "linear", "wrap": "clamp"});
        json!({"id": BUFFER_IDS[buffer], "type": "buffer", "channel": channel, "sampler": sampler})
    };
    let pass = |(index, code): (usize, &String)| {
        let mut inputs = Vec::from_iter(index.checked_sub(1).map(|earlier| input(1, earlier)));
        if index + 1 == passes.len() {
            return json!({"type": "image", "code": code, "inputs": inputs, "outputs": []});
        }
        inputs.push(input(0, index));
        json!({"type": "buffer", "code": code, "inputs": inputs, "outputs": [{"id": BUFFER_IDS[index], "channel": 0}]})
    };
    json!({"renderpass": passes.iter().enumerate().map(pass).collect::<Vec<_>>()})
}

/// Gives the mean byte of the last frame.
fn play_in_chromium(project: &Project, passes: &[String], frames: u32) -> f64 {
    project.write("job.js", format!("globalThis.job = {};", json!({"frames": frames, "passes": passes})));
    let is_root = std::fs::metadata("/proc/self").unwrap().uid() == 0;
    let mut chromium = project.tool("chromium");
    chromium.args(CHROMIUM_FLAGS.split_whitespace()).args(is_root.then_some("--no-sandbox"));
    let page = chromium.arg(project.path("page.html")).stderr(Stdio::null()).output().unwrap().stdout;
    let page = String::from_utf8(page).unwrap();
    let [_, mean, driver, _] = page.split('|').collect::<Vec<_>>()[..] else { panic!("Chromium gave: {page}") };
    assert!(!driver.contains("SwiftShader"), "Chromium used a driver of its own");
    mean.parse().unwrap()
}
