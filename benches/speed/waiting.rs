//! How the window answers beside a slow shader, and what slices cost.

use crate::editing::never_before;
use crate::measure::{at_least, at_most, median, note, race, run, seconds};
use crate::support::{PROGRAM, Project, eventually};
use crate::watched::{Watched, baseline, rest};
use std::time::{Duration, Instant};

const FULL_SCALE: &str = r#""render_scale": "1""#;
/// Its red follows the time, its green the second slider, and its blue is how it was saved.
const SLOW: &str = "uniform float uTime, uMark; uniform int uSteps;
void main() {
    vec3 p = vec3(gl_FragCoord.xy * .004, uTime * .1);
    for (int i = 0; i < uSteps; i++) p += .01 * sin(p.zxy * 3. + 1.);
    gl_FragColor = gl_FragCoord.y < 100. ? vec4(fract(p), 1) : vec4(fract(uTime), uMark, float(p.x > 1e9), 1);
}";

fn script(steps: u32, mark: f64) -> String {
    format!("# \nFragment a.frag\nProgram P uMark <0 {mark} 1> uSteps <0 {steps} 60000>\nFullscreenQuad\n")
}

fn project(steps: u32) -> Project {
    Project::new(&[("s.glib", &script(steps, 0.0)), ("a.frag", SLOW)])
}

/// The turns of the loop that make a frame of this size take a second.
fn steps_in_a_second(size: &str) -> f64 {
    let [mut none, mut many] = [0, 1000].map(|steps| {
        let project = project(steps);
        move || run(&mut project.command(&format!("render s.glib --size {size} -o -")))
    });
    let [none, many] = race(1, [&mut none, &mut many]);
    1000.0 / (many - none)
}

/// Text that no cache has seen, of this many lines. Its blue is 1.
fn long_shader(lines: usize) -> String {
    let line = |index: usize| format!("    p = sin(p.yzx * 1.{index} + cos(p * .{}));\n", never_before());
    let body: String = (0..lines).map(line).collect();
    format!(
        "uniform float uTime, uMark; uniform int uSteps;\nvoid main() {{\n    vec3 p = gl_FragCoord.xyz;\n    if (uSteps > 9) {{\n{body}}}\n\
        gl_FragColor = vec4(fract(uTime), uMark, float(p.x < 1e9), 1); }}"
    )
}

fn lines_compiled_in_two_seconds() -> usize {
    let project = project(0);
    let compile_time = |lines: usize| {
        project.write("a.frag", long_shader(lines));
        seconds(|| run(&mut project.command("render s.glib --size 8x8 -o -")))
    };
    std::iter::successors(Some(40), |lines| Some(lines * 5 / 4)).find(|&lines| compile_time(lines) > 2.1).unwrap()
}

/// Milliseconds for a click to open a menu, and for a key to show its glyph.
fn time_answers(window: &Watched, round: u64) -> [f64; 2] {
    window.input("mousemove 30 15");
    // Uneven rests keep the input from falling in step with the frames. They are long enough for slices to lengthen.
    rest(400 + round * 7 % 23);
    let menu = window.time_change(|| window.desktop.pixel(240, 60), || window.input("mousedown 1 mouseup 1"));
    rest(150);
    window.input("key Escape sleep .1 mousemove 300 77 mousedown 1 mouseup 1");
    rest(400 + round * 11 % 23);
    // Past the cursor's own place, so that only a glyph counts.
    let first_line = || window.desktop.row(53..57, 77);
    let key = window.time_change(first_line, || window.input("key --delay 0 m"));
    window.input("key BackSpace");
    [menu * 1e3, key * 1e3]
}

fn medians(rounds: Vec<[f64; 2]>) -> [f64; 2] {
    [0, 1].map(|which| median(rounds.iter().map(|round| round[which]).collect()))
}

pub fn answers() {
    const ROUNDS: u64 = 21;
    let open = |steps: f64| {
        let window = Watched::open(project(steps as u32), "s.glib", &format!(r#"{FULL_SCALE}, "editor": true"#));
        rest(1000);
        window
    };
    let beside = |steps: f64| {
        let window = open(steps);
        medians((0..ROUNDS).map(|round| time_answers(&window, round)).collect())
    };
    let compare = |what: &str, times: [f64; 2], light: [f64; 2]| {
        for (index, name) in ["click to open menu", "key to glyph"].into_iter().enumerate() {
            note(&format!("{what}: {name}"), times[index], "ms");
            at_most("  against a light shader", times[index] / light[index], "x", 3.0);
        }
    };
    let light = beside(0.0);
    note("a light shader: click to open menu", light[0], "ms");
    note("a light shader: key to glyph", light[1], "ms");
    let per_second = steps_in_a_second("380x656");
    compare("1 s a frame", beside(per_second), light);
    compare("10 s a frame", beside(per_second * 10.0), light);

    let lines = lines_compiled_in_two_seconds();
    let window = open(0.0);
    let mut rounds = Vec::new();
    while rounds.len() < ROUNDS as usize {
        window.project.write("a.frag", long_shader(lines));
        let is_compiling = || window.color()[2] == 0;
        let times = (0..).map(|round| time_answers(&window, round));
        rounds.extend(times.take_while(|_| is_compiling()));
        window.project.write("a.frag", SLOW);
        eventually("the light shader", is_compiling);
    }
    compare("a 2 s compile", medians(rounds), light);
    window.project.write("a.frag", long_shader(lines));
    let times = window.frame_times(|| window.color()[2] != 0);
    note("the old picture meanwhile", times.len() as f64 / times.iter().sum::<f64>(), "frames a second");
    note("  its longest pause", times.iter().copied().fold(0.0, f64::max) * 1e3, "ms");
}

/// A still scene at full scale, which draws one frame for each save.
struct Still {
    window: Watched,
    saves: u32,
}

impl Still {
    fn open(disabled: &str) -> Self {
        let mut project = project(0);
        project.write("a.frag", SLOW.replace("uTime", "uStill"));
        project.write("s.glib", script(0, 1.0));
        project.environment.push(("GLIBPAD_DISABLE", disabled.into()));
        let window = Watched::open(project, "s.glib", FULL_SCALE);
        eventually("the first frame", || window.color()[1] == 255);
        Self { window, saves: 0 }
    }

    fn draw(&mut self, steps: u32) {
        self.saves += 1;
        let save = || self.window.project.write("s.glib", script(steps, f64::from(self.saves) / 64.0));
        self.window.time_change(|| self.window.color(), save);
    }

    fn pixels(&self) -> Vec<Vec<u8>> {
        (40..715).map(|y| self.window.desktop.row(0..820, y)).collect()
    }
}

pub fn slices() {
    let per_second = steps_in_a_second("820x688");
    let (mut unsliced, mut usual) = (Still::open("slices"), Still::open(""));
    for (length, rounds) in [(1.0, 9), (10.0, 5)] {
        let steps = (per_second * length) as u32;
        let [whole, sliced] = race(rounds, [&mut || unsliced.draw(steps), &mut || usual.draw(steps)]);
        rest(300);
        assert!(unsliced.pixels() == usual.pixels(), "slices changed the picture");
        note("in the window: a frame drawn whole", whole, "s");
        at_most("  in slices, to the same bytes", sliced / whole, "x", 1.1);
    }
    let project = project((per_second * 2.0) as u32);
    let render = |disabled: &str| {
        let arguments = format!("render s.glib --size 820x688 -o without-{disabled}.png");
        run(project.command(&arguments).env("GLIBPAD_DISABLE", disabled));
    };
    let [whole, sliced] = race(5, [&mut || render("slices"), &mut || render("")]);
    let bytes = |name: &str| std::fs::read(project.path(name)).unwrap();
    assert!(bytes("without-slices.png") == bytes("without-.png"), "slices changed the picture");
    note("`render`: a frame drawn whole", whole, "s");
    at_most("  in slices, to the same bytes", sliced / whole, "x", 1.1);
}

pub fn drag() {
    const STEPS: u32 = 1000;
    let mut still = Still::open("slices");
    let [full] = race(5, [&mut || still.draw(STEPS)]);
    note("a full frame", full * 1e3, "ms");
    for (state, keys) in [("playing", "Shift"), ("paused", "space")] {
        let window = Watched::open(project(STEPS), "s.glib", "");
        rest(1000);
        window.input(&format!("key {keys} mousemove 900 79"));
        rest(300);
        window.input("mousedown 1");
        rest(150);
        let step = |round: u64| {
            rest(20 + round * 7 % 23);
            window.time_change(|| window.color()[1], || window.input(&format!("mousemove {} 79", 905 + round * 3)))
        };
        let time = median((0..31).map(step).collect());
        note(&format!("{state}: slider drag to new pixels, at Auto"), time * 1e3, "ms");
        at_most("  of a full frame", time / full, "x", 0.1);
    }
}

pub fn closing() {
    let lines = lines_compiled_in_two_seconds();
    let steps = (steps_in_a_second("820x656") * 10.0) as u32;
    for (what, steps, shader) in [("a 10 s frame", steps, SLOW.to_owned()), ("a compile", 0, long_shader(lines * 2))] {
        let project = project(steps);
        project.write("a.frag", shader);
        let mut window = Watched::open(project, "s.glib", FULL_SCALE);
        rest(1000);
        window.input("key ctrl+q");
        let time = seconds(|| assert!(window.window.0.wait().unwrap().success()));
        at_most(&format!("closing during {what}"), time, "s", 1.0);
    }
}

/// A light shader, and one that is drawn in a few slices, in turns with the baseline if there is one.
pub fn rate() {
    let measure = |program: &str, steps: u32| {
        let window = Watched::open_with(program, project(steps), "s.glib", "");
        rest(1000);
        let start = Instant::now();
        let frames = window.frame_times(|| start.elapsed() > Duration::from_secs(3)).len();
        frames as f64 / start.elapsed().as_secs_f64()
    };
    for (what, steps) in [("a light shader", 0), ("a shader of 25 ms", (steps_in_a_second("820x656") / 40.0) as u32)] {
        let round =
            |_| [Some(PROGRAM.to_owned()), baseline()].map(|program| program.map_or(0.0, |it| measure(&it, steps)));
        let [ours, theirs] = medians((0..3).map(round).collect());
        note(what, ours, "frames a second");
        if baseline().is_some() {
            at_least("  against the baseline", ours / theirs, "x", 1.0);
        }
    }
}
