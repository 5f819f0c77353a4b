//! What a key costs in a long text, and what moving the traced pixel costs, in the real window.

use crate::editing::never_before;
use crate::measure::{at_most, median, note};
use crate::support::Project;
use crate::watched::{Watched, rest};
use std::path::Path;

const EDITOR: &str = r#""editor": true"#;

/// It starts with a comment for the keys to go into, so that no reload between them has anything to compile.
fn long_text(lines: usize) -> String {
    let function =
        |index: usize| format!("float f{index}(vec3 p) {{ return length(p) - {index}.5; }} // Shape {index}\n");
    let functions: String = (2..lines).map(function).collect();
    format!("//\n{functions}void main() {{ gl_FragColor = vec4(.2, .4, .6, 1); }}")
}

pub fn typing() {
    let windows = [20, 5000].map(|lines| {
        let window = Watched::open(Project::new(&[("a.frag", &long_text(lines))]), "a.frag", EDITOR);
        rest(3000);
        window.input("mousemove 300 77 mousedown 1 mouseup 1");
        window
    });
    let mut times = [Vec::new(), Vec::new()];
    for round in 0..41 {
        for (window, times) in windows.iter().zip(&mut times) {
            rest(600 + round * 11 % 23);
            // The cursor moves in the frame that shows the glyph.
            let first_line = || window.desktop.row(30..120, 77);
            times.push(window.time_change(first_line, || window.input("key --delay 0 m")) * 1e3);
            window.input("key BackSpace");
        }
    }
    let [short, long] = times.map(median);
    note("key to glyph in 20 lines", short, "ms");
    note("in 5,000", long, "ms");
    at_most("  against 20", long / short, "x", 2.0);
}

fn count_files(folder: &Path) -> usize {
    let count = |entry: std::fs::DirEntry| if entry.path().is_dir() { count_files(&entry.path()) } else { 1 };
    std::fs::read_dir(folder).into_iter().flatten().flatten().map(count).sum()
}

/// Mesa writes each shader that it compiles to its cache, and so the files there count the compiles.
pub fn tracing() {
    let shader = format!(
        "float map(vec3 p) {{ return length(p) - 1.{}; }}\n\
        void main() {{\nvec3 ray = normalize(vec3(gl_FragCoord.xy / 300. - 1., -2));\nfloat t = 0.;\n\
        for (int i = 0; i < 100; i++) t += .1 * map(vec3(0, 0, 4) + t * ray);\ngl_FragColor = vec4(gl_FragCoord.x / 255., fract(t), 1, 1);\n}}",
        never_before()
    );
    let mut project = Project::new(&[("a.frag", &shader)]);
    let cache = project.path("cache");
    project.environment.push(("MESA_SHADER_CACHE_DIR", cache.display().to_string()));
    let window = Watched::open(project, "a.frag", "");
    rest(2000);
    // The swatch of the traced colour, whose red is the pixel's x.
    let swatch = || window.desktop.pixel(15, 104);
    let (start, before) = (std::time::Instant::now(), count_files(&cache));
    window.input("key t");
    crate::support::eventually("the first trace", || window.desktop.pixel(15, 500)[2] < 255 && swatch()[2] == 255);
    let first = start.elapsed().as_secs_f64();
    rest(2000);
    let compiled = count_files(&cache);
    let time_move = |round: u64| {
        rest(100 + round * 7 % 23);
        window.time_change(swatch, || {
            window.input(&format!("mousemove {} {} mousedown 1 mouseup 1", 850 + round * 5, 200 + round * 9))
        })
    };
    let moving = median((0..21).map(time_move).collect());
    rest(1000);
    note("the first trace of a ray marcher", first * 1e3, "ms");
    note("  shaders compiled for it", (compiled - before) as f64, "");
    note("a click on another pixel, to its values", moving * 1e3, "ms");
    at_most("  shaders compiled in 21 such clicks", (count_files(&cache) - compiled) as f64, "", 0.0);
}
