//! Conway's Life in each format's way of reading the last frame, and in each one's conversion, against the CPU.

use crate::{Project, rgb};

const WIDTH: usize = 40;
const HEIGHT: usize = 24;
const GENERATIONS: usize = 30;

/// `READ(at)` gives the last frame, and `FIRST` says that there was none.
const RULE: &str = "
vec4 life(vec2 size) {
    vec2 here = floor(gl_FragCoord.xy);
    if (FIRST) return vec4(vec3(mod(here.x * here.x * 7. + here.y * here.y * 3. + here.x * here.y * 5., 11.) < 4.), 1.);
    float around = 0.;
    for (int y = -1; y <= 1; y++) for (int x = -1; x <= 1; x++) around += READ((mod(here + vec2(x, y) + size, size) + .5) / size).r;
    return vec4(vec3(around == 3. || around == 4. && READ((here + .5) / size).r > .5), 1.);
}
";

fn on_the_cpu() -> Vec<bool> {
    let places = || (0..HEIGHT).flat_map(|y| (0..WIDTH).map(move |x| (x, y)));
    let mut cells: Vec<bool> = places().map(|(x, y)| (x * x * 7 + y * y * 3 + x * y * 5) % 11 < 4).collect();
    for _ in 0..GENERATIONS {
        let next = |(x, y): (usize, usize)| {
            let is_alive =
                |step: &usize| cells[(y + HEIGHT - 1 + step / 3) % HEIGHT * WIDTH + (x + WIDTH - 1 + step % 3) % WIDTH];
            let around = (0..9).filter(is_alive).count();
            around == 3 || around == 4 && cells[y * WIDTH + x]
        };
        cells = places().map(next).collect();
    }
    cells
}

fn assert_exact(name: &str, head: &str, tail: &str) {
    // Rounding keeps a linear filter's last bit out of the count.
    let project = Project::new(&[(name, &format!("{head}\n#define READ(at) floor(LAST(at) + .5){RULE}{tail}"))]);
    let flags = format!("--size {WIDTH}x{HEIGHT} --frame {GENERATIONS}");
    let image = project.render(&format!("{name} {flags}"));
    let expected = on_the_cpu();
    assert!(expected.iter().filter(|&&alive| alive).count() > 20);
    for (index, alive) in expected.into_iter().enumerate() {
        assert_eq!(
            rgb(&image, (index % WIDTH) as u32, (HEIGHT - 1 - index / WIDTH) as u32),
            [255 * u8::from(alive); 3],
            "cell {index}"
        );
    }
    assert_eq!(project.says(&format!("check {name}")), "");
    project.assert_converts(name, &flags);
}

#[test]
fn as_a_double_buffer() {
    assert_exact(
        "life.frag",
        "uniform sampler2D u_doubleBuffer0; uniform vec2 u_resolution; uniform int u_frame;\n\
        #define FIRST u_frame == 0\n#define LAST(at) texture2D(u_doubleBuffer0, at)",
        "void main() {\n#ifdef DOUBLE_BUFFER_0\ngl_FragColor = life(u_resolution);\n#else\ngl_FragColor = READ(gl_FragCoord.xy / u_resolution);\n#endif\n}",
    );
}

#[test]
fn as_a_persistent_pass() {
    assert_exact(
        "life.fs",
        "/*{\"PASSES\": [{\"TARGET\": \"board\", \"PERSISTENT\": true}]}*/\n#define FIRST FRAMEINDEX == 0\n#define LAST(at) IMG_NORM_PIXEL(board, at)",
        "void main() { gl_FragColor = life(RENDERSIZE); }",
    );
}

#[test]
fn with_a_backbuffer() {
    assert_exact(
        "life.glsl",
        "precision mediump float;\nuniform sampler2D backbuffer; uniform vec2 resolution;\n\
        #define FIRST LAST(vec2(.5)).a == 0.\n#define LAST(at) texture2D(backbuffer, at)",
        "void main() { gl_FragColor = life(resolution); }",
    );
}
