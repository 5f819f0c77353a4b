//! Image sequences and video as textures.

use crate::{Project, assert_near};

/// Twelve pictures from `f_001.png`, whose top half has a red of 20 times their index, and a lossless clip of them at 10 a second.
fn project(texture: &str) -> Project {
    let shader = ("a.frag", "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, vec2(.5, .9)); }");
    let project =
        Project::script(&format!("Texture2D 5 {texture}; Fragment a.frag; Program P t 5; FullscreenQuad"), &[shader]);
    for index in 0..12 {
        let picture = image::RgbImage::from_fn(16, 16, |_, y| [if y < 8 { 20 * index } else { 255 }, 0, 0].into());
        picture.save(project.path(&format!("f_{:03}.png", index + 1))).unwrap();
    }
    for output in ["-c:v ffv1 clip.mkv", "-pix_fmt yuv420p -crf 1 -bf 2 -movflags +faststart clip.mp4"] {
        let arguments = format!("-v error -framerate 10 -i f_%03d.png {output}");
        assert!(project.tool("ffmpeg").args(arguments.split(' ')).status().unwrap().success());
    }
    project
}

fn shown(project: &Project, arguments: &str) -> Vec<u8> {
    project
        .succeeds(&format!("render s.glib --size 1x1 -o - {arguments}"))
        .stdout
        .chunks(4)
        .map(|pixel| (pixel[0] + 10) / 20)
        .collect()
}

#[test]
fn streamed_frame_n_is_the_nth_picture() {
    for texture in ["f_%03d.png", "clip.mkv", "clip.mp4"] {
        let project = project(texture);
        assert_eq!(
            shown(&project, "--fps 10 --frames 0..30"),
            (0..30).map(|frame| frame % 12).collect::<Vec<u8>>(),
            "{texture}"
        );
        assert_eq!(shown(&project, "--fps 10 --frames 9..11"), [9, 10], "{texture}");
    }
}

#[test]
fn a_clip_keeps_its_own_rate_and_a_sequence_can_be_given_one() {
    for texture in ["clip.mkv", "f_%03d.png fps=10"] {
        let project = project(texture);
        assert_eq!(shown(&project, "--fps 30 --frames 0..7"), [0, 0, 0, 1, 1, 1, 2]);
        assert_eq!(shown(&project, "--fps 1 --frames 0..4"), [0, 10, 8, 6]);
        assert_near(crate::center(&project.render("s.glib --size 1x1 --fps 10 --frame 5")), [100, 0, 0], 0);
    }
}

#[test]
fn a_damaged_clip_or_a_missing_ffmpeg_is_a_clear_error() {
    let mut project = project("clip.mp4");
    let whole = project.read("clip.mp4");
    for damaged in [&whole[..whole.len() - 60], b"not a video"] {
        project.write("clip.mp4", damaged);
        assert!(project.fails("render s.glib -o - --frames 0..70 --size 1x1", 1, "damaged").contains("s.glib:1:"));
    }
    project.environment.push(("PATH", "/nowhere".into()));
    project.fails("render s.glib -o a.png", 2, "ffmpeg is needed");
    project.fails("render hello -o a.mp4 --frames 0..2", 2, "ffmpeg is needed");
}

#[test]
fn a_bad_picture_in_a_sequence_is_named() {
    let project = project("f_%03d.png");
    image::RgbImage::new(3, 3).save(project.path("f_004.png")).unwrap();
    project.fails(
        "render s.glib -o - --frames 0..9 --size 1x1",
        1,
        "`f_004.png` is 3x3, and the first picture is 16x16",
    );
    std::fs::remove_file(project.path("f_004.png")).unwrap();
    project.fails("check s.glib", 1, "a gap at `f_004.png`");
}

#[test]
fn a_playlist_in_disguise_reaches_neither_another_file_nor_a_server() {
    let server = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let address = format!("http://{}/a.mp4", server.local_addr().unwrap());
    let project = project("trap.mp4");
    for playlist in [
        format!("#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n{address}\n#EXT-X-ENDLIST\n"),
        "ffconcat version 1.0\nfile clip.mkv\n".into(),
    ] {
        project.write("trap.mp4", playlist);
        project.fails("check s.glib", 1, "not a video");
    }
    project.write("s.glib", format!("Texture2D 5 \"{address}\""));
    project.fails("check s.glib", 1, "cannot find the file");
    assert!(server.accept().is_err());
}
