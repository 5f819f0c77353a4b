//! Flags, exit statuses and the smaller commands.

use crate::support::{Running, eventually};
use crate::{Project, center};
use serde_json::{Value, json};

const TINT: [(&str, &str); 1] = [(
    "a.frag",
    "uniform vec3 uC; uniform bool uOn; uniform int uMode; void main() { gl_FragColor = vec4(uOn ? uC : vec3(uMode) * .2, 1); }",
)];
const SCRIPT: &str =
    "WindowSize 30 20; Fragment a.frag; Program P uC {1 0 0} uOn <false> uMode <Off Half Full>; FullscreenQuad";

#[test]
fn size_and_values_come_from_the_script_unless_given() {
    let project = Project::script(SCRIPT, &TINT);
    assert_eq!(project.render("s.glib").dimensions(), (30, 20));
    assert_eq!(project.render("a.frag").dimensions(), (600, 600));
    assert_eq!(center(&project.render("s.glib --set uMode=full")), [102; 3]);
    assert_eq!(center(&project.render("s.glib --set uOn=true --set P.uC=0,.2,1")), [0, 51, 255]);
}

#[test]
fn a_wrong_call_is_status_2_and_says_why() {
    let project = Project::script(SCRIPT, &TINT);
    let cases = [
        ("render s.glib -o a.png --set uOm=1", "did you mean `uOn`?"),
        ("render s.glib -o a.png --set uC=1,2", "`uC` takes 3 numbers, not 2"),
        ("render s.glib -o a.png --set uMode=Most", "one of Off, Half, Full"),
        ("render s.glib -o a.png --size 0x5", "WIDTHxHEIGHT"),
        ("render s.glib -o a.png --frames 0..2", "can hold one frame"),
        ("render s.glib -o a.png --unit 9", "no texture on unit 9"),
        ("render s.glib -o a.tiff", "cannot tell the format"),
        ("render s.glib -o a.jpg --alpha", "cannot hold alpha"),
        ("render s.glib -o no/a.png", "there is no folder `no`"),
        ("rendr life", "did you mean `render`?"),
        ("render s.glib -o a.png --sweep uMode=0..1", "a sweep needs frames"),
        ("render s.glib -o a.png --set uMode=7", "is one of Off, Half, Full"),
        ("render lfie -o a.png", "did you mean `life`?"),
        ("check absent.glib", "cannot open `absent.glib`"),
        ("s.glib", "cannot open a window"),
    ];
    cases.into_iter().for_each(|(arguments, words)| drop(project.fails(arguments, 2, words)));
    assert_eq!(project.names_in("."), ["a.frag", "s.glib"]);
}

#[test]
fn with_no_gl_it_says_what_was_tried_and_what_to_install() {
    let mut project = Project::new(&[]);
    project.environment.push(("__EGL_VENDOR_LIBRARY_FILENAMES", "/nowhere.json".into()));
    let said = project.fails("render hello -o a.png", 2, "apt install");
    assert!(said.contains("tried EGL") && said.contains("tried a hidden window"), "{said}");
}

#[test]
fn check_reports_script_and_shader_errors_together_as_text_and_json() {
    let project = Project::script(
        "Fragment a.frag; Program P; Sphere x",
        &[("a.frag", "void main() {\n  gl_FragColor = oops;\n}")],
    );
    let said = project.fails("check s.glib", 1, "s.glib:3:8");
    assert!(said.contains("a.frag:2:18") && said.contains("2 |   gl_FragColor = oops;"), "{said}");
    let output = project.command("check --format json hello s.glib").output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), &report["scenes"][0]),
        (Some(1), &json!({ "scene": "hello", "ok": true, "diagnostics": [] }))
    );
    let expected = json!({
        "severity": "error", "portability": false, "message": "`oops` is not declared", "file": "a.frag",
        "line": 2, "column": 18, "end_line": 2, "end_column": 22,
        "hints": ["declare it before this line, or check its spelling"], "related": [],
    });
    assert_eq!(report["scenes"][1]["diagnostics"][1], expected);
    project.fails("check --format short s.glib", 1, "\na.frag:2:18: error: `oops` is not declared");
}

#[test]
fn a_closed_pipe_does_not_change_the_verdict() {
    let (project, (reader, writer)) = (Project::script("Spehre", &[]), std::io::pipe().unwrap());
    drop(reader);
    assert_eq!(project.command("check --format json s.glib").stdout(writer).status().unwrap().code(), Some(1));
}

#[test]
fn check_notices_a_picture_that_is_all_background() {
    Project::script("LookAt 0 0 3 0 0 9 0 1 0; Teapot", &[]).fails(
        "check --strict s.glib",
        1,
        "draws nothing that can be seen",
    );
}

#[test]
fn new_copies_a_scene_that_draws_the_same_and_never_overwrites() {
    let project = Project::new(&[]);
    project.succeeds("new mine --from life");
    assert_eq!(project.render("mine --size 50x50"), project.render("life --size 50x50"));
    project.fails("new mine", 2, "already exists");
}

#[test]
fn watch_renders_again_after_a_save_and_outlives_a_broken_one() {
    let project = Project::script(SCRIPT, &TINT);
    let log = std::fs::File::create(project.path("log")).unwrap();
    let _running = Running(project.command("render s.glib -o a.png --watch").stderr(log).spawn().unwrap());
    eventually("the first picture", || project.path("a.png").exists());
    project.write("a.frag", "broken");
    eventually("the error", || String::from_utf8_lossy(&project.read("log")).contains("a.frag:1:1"));
    project.write("a.frag", "void main() { gl_FragColor = vec4(.4); }");
    eventually("the new picture", || center(&project.image("a.png")) == [102; 3]);
}

#[test]
fn help_version_completions_and_info() {
    let cases = [
        ("--help", "Examples:"),
        ("--version", env!("CARGO_PKG_VERSION")),
        ("completions bash", "--supersample"),
        ("info", "copy-image      on"),
    ];
    for (arguments, words) in cases {
        assert!(
            String::from_utf8(Project::new(&[]).succeeds(arguments).stdout).unwrap().contains(words),
            "{arguments}"
        );
    }
}

#[test]
fn each_command_has_a_man_page() {
    let project = Project::new(&[]);
    project.succeeds("man-pages .");
    for (page, words) in
        [("glibpad.1", "Bundled scenes"), ("glibpad-render.1", "supersample"), ("glibpad-trace.1", "invocation")]
    {
        assert!(String::from_utf8(project.read(page)).unwrap().contains(words), "{page}");
    }
    project.fails("man-pages nowhere", 2, "cannot write into `nowhere`");
}

#[test]
fn the_library_steps_redraws_and_rewinds_as_render_does() {
    let (mut scene, project) = (glibpad::Scene::open("life").unwrap(), Project::new(&[]));
    scene.set("uTrails", &[0.5]).unwrap();
    for frame in [3, 3, 7, 2] {
        let expected = project.render(&format!("life --size 40x30 --frame {frame} --set uTrails=.5")).into_raw();
        assert!(scene.render(frame, 40, 30).unwrap().rgba == expected, "frame {frame}");
    }
    assert!(scene.set("uTrials", &[1.0]).unwrap_err().to_string().contains("did you mean `uTrails`?"));
}
