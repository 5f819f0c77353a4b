//! `glibpad render` against bare GL, each as a whole process.

use crate::bare::Bare;
use crate::measure::{at_most, has_peer, note, peak_memory, peer, race, run, seconds};
use crate::support::Project;
use crate::support::desktop::Desktop;
use crate::watched::baseline;
use std::io::{Read, Write};
use std::process::{Command, Stdio};

const GRADIENT: &str = "uniform vec2 u_resolution;
void main() { gl_FragColor = vec4(gl_FragCoord.xy / u_resolution, .5, 1); }";
const PLASMA: &str = "uniform vec2 u_resolution; uniform float u_time;
void main() {
    vec2 at = 8. * gl_FragCoord.xy / u_resolution.y;
    vec4 phases = vec4(at.x, at.y, at.x + at.y, distance(at, vec2(4))) + u_time;
    float height = dot(sin(phases * vec4(1, .5, .5, 1)), vec4(1));
    gl_FragColor = vec4(.5 + .5 * sin(1.5708 * height + 2.094 * vec3(0, 1, 2)), 1);
}";
const SEED: &str =
    "void main() { gl_FragColor = vec4(fract(sin(dot(gl_FragCoord.xy, vec2(12.9, 78.2))) * 43758.) < .3); }";
const RULE: &str = "uniform sampler2D board;
void main() {
    ivec2 here = ivec2(gl_FragCoord.xy);
    float around = 0.;
    for (int i = 0; i < 9; i++) around += texelFetch(board, (here + ivec2(i % 3, i / 3) - 1) & 1023, 0).r;
    gl_FragColor = vec4(around == 3. || around == 4. && texelFetch(board, here, 0).r > .5);
}";

fn project() -> Project {
    let life = "Texture2D 5 1024 1024 filter=nearest\nRenderToTexture 5\nOnce\nFragment seed.frag\nProgram Seed\nFullscreenQuad\nEnd\n\
        Fragment rule.frag\nProgram Rule board 5\nFullscreenQuad\nRenderToTexture\nFullscreenQuad";
    Project::new(&[
        ("gradient.frag", GRADIENT),
        ("plasma.frag", PLASMA),
        ("seed.frag", SEED),
        ("rule.frag", RULE),
        ("life.glib", life),
    ])
}

/// This same program, started again to do a job with bare GL.
fn bare_command(project: &Project, job: &str) -> Command {
    let mut command = project.tool(std::env::current_exe().unwrap().to_str().unwrap());
    command.args(["bare", job]);
    command
}

fn run_bare(project: &Project, job: &str) {
    run(&mut bare_command(project, job));
}

pub fn bare(job: &str) {
    let (source, mut pixels) = (|name: &str| std::fs::read_to_string(name).unwrap(), Vec::new());
    let (size, shader, frames) = match job {
        "start" => ([512, 512], "gradient.frag", 1),
        "sequence" | "pipe" => ([1280, 720], "plasma.frag", 120),
        _ => ([1024, 1024], "seed.frag", 0),
    };
    let mut bare = Bare::new(size);
    let program = bare.program(&source(shader));
    for frame in 0..frames {
        bare.draw(program, frame as f32 / 60.0);
        bare.read(&mut pixels);
        if job == "pipe" {
            std::io::stdout().write_all(&pixels).unwrap();
        }
    }
    if job == "life" {
        bare.allocate(1);
        bare.draw(program, 0.0);
        let rule = bare.program(&source("rule.frag"));
        for _ in 0..200 {
            bare.swap();
            bare.draw(rule, 0.0);
        }
        bare.read(&mut pixels);
    }
}

pub fn start() {
    let project = project();
    let ours = |output: &str| drop(project.succeeds(&format!("render gradient.frag --size 512x512 -o {output}")));
    let [bare, png, raw] = race(101, [&mut || run_bare(&project, "start"), &mut || ours("a.png"), &mut || ours("-")]);
    note("bare: one 512x512 frame, read back", bare * 1e3, "ms");
    note("glibpad: the same, saved as a PNG", png * 1e3, "ms");
    at_most("against bare", png / bare, "x", 1.1);
    note("  with raw output instead", raw / bare, "x");
    run_baseline(&project, 41, "start", "render gradient.frag --size 512x512 -o a.png");
    run_peer(&project, 11, bare, "gradient.frag --headless -w 512 -h 512 -E screenshot,peer.png", "peer.png");
}

/// In a race of its own, against one of bare's jobs.
fn run_baseline(project: &Project, rounds: usize, job: &str, arguments: &str) {
    if let Some(program) = baseline() {
        let mut theirs = || drain(project.tool(&program).args(arguments.split(' ')));
        let [bare, baseline] = race(rounds, [&mut || run_bare(project, job), &mut theirs]);
        note("the baseline against bare", baseline / bare, "x");
    }
}

fn run_peer(project: &Project, rounds: usize, bare: f64, arguments: &str, last_output: &str) {
    if has_peer() {
        let desktop = Desktop::new("1280x720");
        let [time] = race(rounds, [&mut || run(&mut peer(project, &desktop, arguments))]);
        assert!(project.path(last_output).is_file(), "glslViewer did not write {last_output}");
        note("glslViewer", time, "s");
        note("  against bare", time / bare, "x");
    }
}

pub fn life() {
    let project = project();
    // The target is narrower than the noise of a few rounds.
    let [bare, ours] = race(
        31,
        [&mut || run_bare(&project, "life"), &mut || {
            drop(project.succeeds("render life.glib --frame 199 --unit 5 -o a.png"))
        }],
    );
    note("bare: 200 generations at 1024x1024", 200.0 / bare, "a second");
    note("glibpad", 200.0 / ours, "a second");
    at_most("time against bare", ours / bare, "x", 1.05);
    run_baseline(&project, 5, "life", "render life.glib --frame 199 --unit 5 -o a.png");
}

pub fn sequence() {
    let project = project();
    let command = |frames: u32, disabled: &str| {
        let mut command =
            project.command(&format!("render plasma.frag --size 1280x720 --frames 0..{frames} -o out/%04d.png"));
        command.env("GLIBPAD_DISABLE", disabled);
        command
    };
    let with = |disabled: &str| run(&mut command(120, disabled));
    let [bare, ours, mapped, synchronous] = race(
        9,
        [&mut || run_bare(&project, "sequence"), &mut || with(""), &mut || with("persistent-map"), &mut || {
            with("async-readback")
        }],
    );
    note("bare: 120 frames at 1280x720, read back", bare, "s");
    note("glibpad: as PNGs", ours, "s");
    note("  mapping each buffer as it is needed", mapped, "s");
    note("  with synchronous readback", synchronous, "s");
    at_most("against bare", ours / bare, "x", 1.5);
    let bytes: u64 =
        std::fs::read_dir(project.path("out")).unwrap().map(|entry| entry.unwrap().metadata().unwrap().len()).sum();
    at_most("output", bytes as f64 / f64::from(1 << 20), "MiB", 111.0);
    let memory = peak_memory(&mut command(120, ""));
    at_most("peak memory", memory, "MiB", 200.0);
    at_most("peak memory at 1200 frames, against 120", peak_memory(&mut command(1200, "")) / memory, "x", 1.1);
    run_baseline(&project, 5, "sequence", "render plasma.frag --size 1280x720 --frames 0..120 -o out/%04d.png");
    run_peer(&project, 1, bare, "plasma.frag --headless -w 1280 -h 720 -E sequence,0,2,60", "00119.png");
}

/// Reads all that the command writes, as `cat` would.
fn drain(command: &mut Command) {
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut output = child.stdout.take().unwrap();
    let mut buffer = vec![0; 128 << 10];
    while output.read(&mut buffer).unwrap() > 0 {}
    assert!(child.wait().unwrap().success());
}

pub fn pipe() {
    let project = project();
    let [silent, piped, ours] = race(
        9,
        [&mut || run_bare(&project, "sequence"), &mut || drain(&mut bare_command(&project, "pipe")), &mut || {
            drain(&mut project.command("render plasma.frag --size 1280x720 --frames 0..120 -o -"))
        }],
    );
    note("glibpad: 120 raw frames at 1280x720, to a pipe", ours, "s");
    at_most("against bare, which writes nothing", ours / silent, "x", 1.1);
    note("against bare that writes them to the pipe too", ours / piped, "x");
    run_baseline(&project, 5, "sequence", "render plasma.frag --size 1280x720 --frames 0..120 -o -");
}

pub fn video() {
    let project = project();
    let encode = |quality: &str| {
        project.succeeds(&format!(
            "render plasma.frag --size 1280x720 --frames 0..120 --quality {quality} -o {quality}.mp4"
        ));
    };
    let [draft, good, best] = race(3, [&mut || encode("draft"), &mut || encode("good"), &mut || encode("best")]);
    for (quality, time) in [("draft", draft), ("good", good), ("best", best)] {
        let bytes = std::fs::metadata(project.path(&format!("{quality}.mp4"))).unwrap().len();
        note(&format!("120 frames at 1280x720 as MP4, {quality}"), time, "s");
        note("  its size", bytes as f64 / f64::from(1 << 20), "MiB");
    }
    at_most("draft against good", draft / good, "x", 0.5);
}

pub fn poster() {
    let project = project();
    let mut memory = 0.0;
    note(
        "16384x16384 as a PNG",
        seconds(|| memory = peak_memory(&mut project.command("render plasma.frag --size 16384x16384 -o a.png"))),
        "s",
    );
    at_most("peak memory", memory, "MiB", 600.0);
}
