//! A render that goes wrong leaves every file whole.

use crate::Project;
use crate::support::{PROGRAM, Running, eventually};
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

const NOISE: (&str, &str) = (
    "a.frag",
    "uniform float uTime; void main() { gl_FragColor = fract(sin(gl_FragCoord.xyxy * gl_FragCoord.yyxx + uTime) * 4e4); }",
);

fn project(old_file: &str) -> Project {
    Project::new(&[NOISE, (&format!("out/{old_file}"), "old")])
}

#[track_caller]
fn assert_untouched(project: &Project, name: &str) {
    assert_eq!(
        (project.names_in("out"), project.read(&format!("out/{name}"))),
        (vec![name.to_owned()], b"old".to_vec())
    );
}

#[test]
fn a_failed_render_keeps_the_old_file() {
    let project = project("a.png");
    project.write("a.frag", "void main() { nope; }");
    project.fails("render a.frag -o out/a.png", 1, "a.frag:1:15");
    assert_untouched(&project, "a.png");
}

#[test]
fn ctrl_c_keeps_the_old_file_and_leaves_no_draft() {
    for (name, arguments) in [("a.png", "--size 60000x60000"), ("a.mp4", "--size 64x64 --frames 0..10000000")] {
        let project = project(name);
        let mut running =
            Running(project.command(&format!("render a.frag -o out/{name} {arguments}")).spawn().unwrap());
        eventually("a draft", || project.names_in("out").len() == 2);
        assert!(project.tool("sh").args(["-c", &format!("kill -INT {}", running.0.id())]).status().unwrap().success());
        assert_eq!(running.0.wait().unwrap().code(), Some(130));
        assert_untouched(&project, name);
    }
}

/// A limit on file size fails a write just as a full disk does.
#[test]
fn a_full_disk_keeps_the_old_file() {
    for (name, frames) in
        [("a.png", "0..1"), ("a.bmp", "0..1"), ("a.exr", "0..1"), ("a.jpg", "0..1"), ("a.mp4", "0..20")]
    {
        let project = project(name);
        let script = format!(
            "trap '' XFSZ; ulimit -f 16; exec {PROGRAM} render a.frag --size 300x300 --frames {frames} -o out/{name}"
        );
        let output =
            project.tool("sh").env("MESA_SHADER_CACHE_DISABLE", "true").args(["-c", &script]).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && said.contains(&format!("cannot write `out/{name}`")),
            "{}: {said}",
            output.status
        );
        assert_untouched(&project, name);
    }
}

#[test]
fn a_dying_ffmpeg_keeps_the_old_file_and_is_quoted() {
    let mut project = project("a.mp4");
    project.write(
        "bin/ffmpeg",
        "#!/bin/sh\nfor last; do :; done\necho half > \"${last#file:}\"\necho out of cheese >&2\nexit 3\n",
    );
    std::fs::set_permissions(project.path("bin/ffmpeg"), std::fs::Permissions::from_mode(0o755)).unwrap();
    project.environment.push(("PATH", project.path("bin").display().to_string()));
    for frames in ["0..1", "0..500"] {
        project.fails(&format!("render a.frag --size 64x64 --frames {frames} -o out/a.mp4"), 2, "out of cheese");
        assert_untouched(&project, "a.mp4");
    }
}

#[test]
fn a_scenes_own_inputs_are_never_overwritten() {
    let project = Project::script("Texture2D 5 in_3.png; Teapot", &[]);
    image::RgbImage::new(1, 1).save(project.path("in_3.png")).unwrap();
    std::os::unix::fs::symlink("in_3.png", project.path("link.png")).unwrap();
    for output in ["./in_3.png", "link.png", "in_%d.png --frames 0..5"] {
        project.fails(&format!("render s.glib -o {output}"), 2, "one of the scene's own inputs");
    }
    assert_eq!(project.names_in("."), ["in_3.png", "link.png", "s.glib"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let project = Project::new(&[NOISE]);
    let mut child = project
        .command("render a.frag --size 64x64 --frames 0..100000000 -o -")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
