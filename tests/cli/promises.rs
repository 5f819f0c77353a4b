//! What release ee454a7 gave its users. `released` holds its bundled scenes, and nothing here may be changed to suit a
//! later build. Its settings and drafts are held by `settings_of_version_1_open_whole` and the tests of `drafts`.

use crate::{Project, center};
use serde_json::{Value, json};

const RELEASED_SCENES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/released/scenes");
const TINT: [(&str, &str); 1] =
    [("a.frag", "uniform float uRed, uTime;\nvoid main() { gl_FragColor = vec4(uRed, uTime, 0, .4); }")];
const SCRIPT: &str = "Texture2D 5 2 3; RenderToTexture 5; Fragment a.frag; Program P uRed <0 .2 1>; Disable blend; FullscreenQuad; RenderToTexture; FullscreenQuad";

fn project() -> Project {
    Project::script(SCRIPT, &TINT)
}

#[test]
fn every_flag_of_render_means_what_it_did() {
    let project = project();
    let cases = [
        ("", [600, 600], [51, 0, 0, 255]),
        (" --size 4x2 --frame 12", [4, 2], [51, 51, 0, 255]),
        (" --size 4X2 --frames 2..3 --fps 5", [4, 2], [51, 102, 0, 255]),
        (" --size 4x2 --frame 1 --fps 10/2 --set P.uRed=.6", [4, 2], [153, 51, 0, 255]),
        (" --size 4x2 --frame 24 --sweep uRed=0..1@0..31", [4, 2], [204, 102, 0, 255]),
        (" --size 40x20 --set uRed=1 --supersample 2 --tile 16", [40, 20], [255, 0, 0, 255]),
        (" --unit 5 --alpha", [2, 3], [51, 0, 0, 102]),
    ];
    for (flags, size, color) in cases {
        let picture = project.render(&format!("s.glib{flags}"));
        assert_eq!(([picture.width(), picture.height()], picture.get_pixel(0, 0).0), (size, color), "{flags}");
    }
    assert_eq!(project.succeeds("render s.glib --size 1x1 --output -").stdout, [51, 0, 0, 255]);
    project.write("f_00.png", "kept");
    project.succeeds("render s.glib --size 4x4 --frames 0..2 --fps 5 --skip-existing -o f_%02d.png");
    assert_eq!((project.read("f_00.png"), center(&project.image("f_01.png"))), (b"kept".to_vec(), [51, 51, 0]));
}

#[test]
fn every_call_ends_with_the_status_that_it_did() {
    let project = project();
    project.write("wrong.glib", "Sphre");
    project.write("warned.glib", "Program P uUnknown 1\nSphere");
    let cases = [
        ("check s.glib warned.glib", 0),
        ("check --format human s.glib", 0),
        ("check --format text s.glib", 0),
        ("check --format short wrong.glib", 1),
        ("check --strict warned.glib", 1),
        ("check s.glib missing.glib wrong.glib", 2),
        ("render wrong.glib -o a.png", 1),
        ("render missing.glib -o a.png", 2),
        ("render s.glib -o a.xyz", 2),
        ("render s.glib -o a.png --set uNone=1", 2),
        ("render s.glib -o a.png --unit 9", 2),
        ("render s.glib -o a.png --poll", 2),
        ("render s.glib -o a.mp4", 2),
        ("render s.glib --watch --poll --help", 0),
        ("s.glib --set uRed=1 --poll --help", 0),
        ("s.glib", 2),
        ("new first", 0),
        ("new first", 2),
        ("new second --from fluid", 0),
        ("check first second/second.glib", 0),
        ("new third --from nothing", 2),
        ("completions powershell", 0),
        ("info", 0),
        ("--version", 0),
    ];
    for (arguments, status) in cases {
        assert_eq!(project.command(arguments).output().unwrap().status.code(), Some(status), "{arguments}");
    }
}

#[test]
fn the_json_of_check_keeps_every_field() {
    let project = Project::script("Sphere; Teapott", &[]);
    let output = project.command("check --format json s.glib hello").output().unwrap();
    let diagnostic = json!({
        "severity": "error", "portability": false, "message": "unknown command `Teapott`",
        "file": "s.glib", "line": 2, "column": 1, "end_line": 2, "end_column": 8,
        "hints": ["did you mean `Teapot`?"], "related": [],
    });
    let scenes = json!([
        {"scene": "s.glib", "ok": false, "diagnostics": [diagnostic]},
        {"scene": "hello", "ok": true, "diagnostics": []},
    ]);
    assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap(), json!({"version": 1, "scenes": scenes}));
}

#[test]
fn the_library_keeps_its_types() {
    use glibpad::{Error, Image, Scene};
    fn is_an_error<T: std::error::Error + Clone + Send + Sync + 'static>() {}
    fn is_a_value<T: std::fmt::Debug + Clone + Eq + Send + Sync>() {}
    is_an_error::<Error>();
    is_a_value::<Image>();
    let reload: fn(&mut Scene) -> Result<(), Error> = Scene::reload;
    let warnings: fn(&Scene) -> Vec<String> = Scene::warnings;
    let set: fn(&mut Scene, &str, &[f64]) -> Result<(), Error> = Scene::set;
    let render: fn(&mut Scene, u64, u32, u32) -> Result<Image, Error> = Scene::render;

    let project = project();
    let mut scene = Scene::open(project.path("s.glib")).unwrap();
    set(&mut scene, "uRed", &[0.6]).unwrap();
    reload(&mut scene).unwrap();
    let Image { width, height, rgba, .. } = render(&mut scene, 12, 1, 2).unwrap();
    let expected: (u32, u32, Vec<u8>) = (1, 2, [153, 51, 0, 255].repeat(2));
    assert_eq!((width, height, rgba), expected);
    assert!(warnings(&scene).is_empty() && Scene::open("no-such-scene").is_err());
}

/// The mean colour of each quarter of a picture.
type Quarters = [[u8; 3]; 4];

/// Frame 3 at 64x64, as that release drew it, and the units that can be saved.
const DRAWN: [(&str, Quarters, &[u32]); 9] = [
    ("bloom", [[51, 44, 55], [53, 45, 57], [57, 48, 60], [56, 50, 63]], &[5, 6]),
    ("edge-detect", [[70, 77, 77], [59, 66, 68], [61, 70, 71], [48, 54, 58]], &[6]),
    ("filters", [[135, 132, 128], [138, 135, 130], [136, 133, 128], [136, 133, 129]], &[4, 5, 6, 7, 8]),
    ("fluid", [[1, 3, 5], [2, 1, 0], [4, 1, 3], [2, 1, 0]], &[5, 6, 7]),
    ("hello", [[94, 81, 70], [75, 66, 59], [75, 66, 58], [57, 52, 48]], &[]),
    ("life", [[125, 88, 91], [126, 86, 90], [125, 86, 90], [125, 85, 90]], &[5, 6]),
    ("path-tracer", [[160, 145, 142], [157, 152, 151], [140, 134, 140], [134, 134, 142]], &[5]),
    ("reaction-diffusion", [[36, 42, 55], [35, 40, 53], [36, 40, 54], [36, 41, 54]], &[5]),
    ("shadows", [[184, 175, 181], [170, 169, 177], [198, 185, 170], [156, 151, 146]], &[8]),
];

fn quarters(picture: &image::RgbaImage) -> Quarters {
    [(0, 0), (32, 0), (0, 32), (32, 32)].map(|(left, top)| {
        let sum = |channel: usize| {
            (0..1024).map(|at| u32::from(picture.get_pixel(left + at % 32, top + at / 32)[channel])).sum::<u32>()
        };
        [0, 1, 2].map(|channel| (sum(channel) / 1024) as u8)
    })
}

#[test]
fn its_scenes_draw_what_they_did_both_as_copies_and_by_name() {
    let project = Project::new(&[]);
    std::os::unix::fs::symlink(RELEASED_SCENES, project.path("old")).unwrap();
    assert_eq!(project.names_in("old").len(), DRAWN.len());
    for (name, expected, units) in DRAWN {
        let copy = project.render(&format!("old/{name}.glib --size 64x64 --frame 3"));
        for (found, expected) in quarters(&copy).into_iter().zip(expected) {
            crate::assert_near(found, expected, 1);
        }
        assert!(project.render(&format!("{name} --size 64x64 --frame 3")) == copy, "{name}");
        for unit in units {
            let saved = |scene: &str| project.render(&format!("{scene} --size 16x16 --unit {unit}"));
            assert!(saved(name) == saved(&format!("old/{name}.glib")), "unit {unit} of {name}");
        }
    }
}
