//! Image sequences and video as textures, and video as output, with the system's ffmpeg and with a current one.

use crate::{Project, assert_near};

/// A `PATH` for each ffmpeg.
fn both_ffmpegs() -> [String; 2] {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/target/current-ffmpeg/bin");
    let asked = std::process::Command::new(format!("{folder}/ffmpeg")).arg("-version").output();
    let said = String::from_utf8(asked.expect("scripts/test installs a current ffmpeg").stdout).unwrap();
    let numbers = said.split(|letter: char| !letter.is_ascii_digit()).filter_map(|word| word.parse().ok());
    assert!(numbers.take(2).collect::<Vec<u32>>() >= vec![7, 1], "{said}");
    let system = std::env::var("PATH").unwrap();
    let current = format!("{folder}:{system}");
    [system, current]
}

/// Runs `check` once with each. Files are made beforehand, by the system's, so that both read the same ones.
fn with_both_ffmpegs(project: &mut Project, check: impl Fn(&Project)) {
    for path in both_ffmpegs() {
        println!("with PATH={path}");
        project.environment = vec![("PATH", path)];
        check(project);
    }
    project.environment.clear();
}

#[track_caller]
fn ffmpeg(project: &Project, arguments: &str) {
    assert!(project.tool("ffmpeg").args(["-v", "error", "-y"]).args(arguments.split(' ')).status().unwrap().success());
}

/// Encodes the project's pictures at 10 a second.
#[track_caller]
fn encode(project: &Project, output: &str) {
    ffmpeg(project, &format!("-framerate 10 -i f_%03d.png {output}"));
}

/// Twelve pictures from `f_001.png`, whose top half has a red of 20 times their index, and clips of them.
fn project(texture: &str) -> Project {
    let shader = ("a.frag", "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, vec2(.5, .9)); }");
    let project =
        Project::script(&format!("Texture2D 5 {texture}; Fragment a.frag; Program P t 5; FullscreenQuad"), &[shader]);
    for index in 0..12 {
        let picture = image::RgbImage::from_fn(16, 16, |_, y| [if y < 8 { 20 * index } else { 255 }, 0, 0].into());
        picture.save(project.path(&format!("f_{:03}.png", index + 1))).unwrap();
    }
    encode(&project, "-c:v ffv1 clip.mkv -pix_fmt yuv420p -crf 1 -bf 2 -movflags +faststart clip.mp4");
    project
}

fn shown(project: &Project, arguments: &str) -> Vec<u8> {
    project
        .succeeds(&format!("render s.glib --size 1x1 -o - {arguments}"))
        .stdout
        .chunks(4)
        .map(|pixel| pixel[0].saturating_add(10) / 20)
        .collect()
}

/// Plays past the end twice at 10 frames a second, and then starts in the middle.
#[track_caller]
fn assert_loops(project: &mut Project, pictures: &[u8], what: &str) {
    let expected: Vec<u8> = pictures.iter().copied().cycle().take(30).collect();
    with_both_ffmpegs(project, |project| {
        assert_eq!(shown(project, "--fps 10 --frames 0..30"), expected, "{what}");
        assert_eq!(shown(project, "--fps 10 --frames 9..11"), expected[9..11], "{what}");
    });
}

const ALL: [u8; 12] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
const REORDERED: &str = "-c:v libx264 -pix_fmt yuv420p -crf 1 -x264-params bframes=2:b-adapt=0:scenecut=0";

#[test]
fn streamed_frame_n_is_the_nth_picture() {
    for texture in ["f_%03d.png", "clip.mkv", "clip.mp4"] {
        assert_loops(&mut project(texture), &ALL, texture);
    }
}

#[test]
fn every_ordinary_container_plays_whatever_its_name() {
    let mut project = project("clip.bmp");
    let reordered = ["avi", "mpegts", "flv", "h264", "nut"].map(|container| format!("{REORDERED} -f {container}"));
    let others = [
        "-c:v mpeg4 -q 1 -bf 2 -f avi",
        "-c:v mpeg2video -q 1 -bf 2 -f vob",
        "-c:v wmv2 -q 1 -f asf",
        "-c:v libtheora -s 32x32 -q 10 -f ogg",
        "-f apng",
    ];
    for encoding in reordered.iter().map(String::as_str).chain(others) {
        encode(&project, &format!("{encoding} clip.bmp"));
        assert_loops(&mut project, &ALL, encoding);
    }
}

#[test]
fn frames_that_are_cut_or_hidden_are_not_played() {
    let mut project = project("clip");
    encode(&project, &format!("{REORDERED} whole.mov"));
    ffmpeg(&project, "-ss 0.5 -i whole.mov -c copy -f mov clip");
    assert_loops(&mut project, &ALL[5..], "an edit list");

    encode(&project, &format!("{REORDERED}:keyint=4 whole.ts"));
    ffmpeg(&project, "-i whole.ts -c copy -bsf:v noise=drop=eq(n\\,0) -f mpegts clip");
    assert_loops(&mut project, &ALL[4..], "a recording that starts between key frames");

    // The encoder hides frames only in a clip with some length and detail, so the pictures go in a patch of one.
    let inputs = "-f lavfi -i testsrc2=160x120:25:d=1.92 -stream_loop 3 -framerate 25 -i f_%03d.png";
    for pass in [1, 2] {
        let encoding = format!("-c:v libvpx -auto-alt-ref 1 -lag-in-frames 16 -b:v 300k -pass {pass} -f webm clip");
        ffmpeg(&project, &format!("{inputs} -filter_complex overlay=72:8 {encoding}"));
    }
    let counting = "-count_packets -show_entries stream=nb_read_packets -of csv=p=0 clip";
    let packets = project.tool("ffprobe").args(counting.split(' ')).output().unwrap().stdout;
    assert!(String::from_utf8(packets).unwrap().trim().parse::<u32>().unwrap() > 48);
    with_both_ffmpegs(&mut project, |project| assert_eq!(shown(project, "--fps 25 --frames 0..108"), ALL.repeat(9)));
}

#[test]
fn a_variable_rate_shows_each_frame_for_its_own_time() {
    let mut project = project("clip");
    for encoding in ["-c:v ffv1 -f matroska", &format!("{REORDERED} -f mpegts")] {
        encode(&project, &format!("-vf select=not(between(n\\,2\\,4)+eq(n\\,8)) -vsync vfr {encoding} clip"));
        with_both_ffmpegs(&mut project, |project| {
            assert_eq!(shown(project, "--fps 10 --frames 0..12"), [0, 1, 1, 1, 1, 5, 6, 7, 7, 9, 10, 11]);
        });
    }
}

#[test]
fn a_clip_that_changes_size_keeps_its_first() {
    let mut project = project("clip");
    encode(&project, &format!("-vf trim=end_frame=3 {REORDERED} small.h264"));
    encode(&project, &format!("-vf trim=start_frame=3,setpts=PTS-STARTPTS,scale=48:32 {REORDERED} large.h264"));
    project.write("clip", [project.read("small.h264"), project.read("large.h264")].concat());
    assert_loops(&mut project, &ALL, "two sizes");
}

#[test]
fn a_clip_is_turned_upright_and_given_square_pixels() {
    let mut project = project("turned.mp4");
    // Turned a quarter anticlockwise, the red bottom half is on the right.
    let shader = "#version 330\nuniform sampler2D t; out vec4 color;
        void main() { color = vec4(vec2(textureSize(t, 0)) / 255., texture(t, vec2(.9, .5)).r - texture(t, vec2(.1, .5)).r, 1); }";
    project.write("a.frag", shader);
    encode(&project, "-vf setsar=2 -crf 1 wide.mp4");
    ffmpeg(&project, "-i wide.mp4 -c copy -metadata:s:v rotate=90 turned.mp4");
    with_both_ffmpegs(&mut project, |project| {
        assert_near(crate::center(&project.render("s.glib --size 1x1")), [16, 32, 255], 3);
    });
}

#[test]
fn webm_keeps_its_alpha() {
    let mut project = project("clip.webm");
    project.write("a.frag", "uniform sampler2D t; void main() { gl_FragColor = vec4(texture2D(t, vec2(.5)).aaa, 1); }");
    for codec in ["libvpx -auto-alt-ref 0", "libvpx-vp9"] {
        encode(&project, &format!("-vf format=rgba,colorchannelmixer=aa=0.4 -c:v {codec} -pix_fmt yuva420p clip.webm"));
        with_both_ffmpegs(&mut project, |project| {
            assert_near(crate::center(&project.render("s.glib --size 1x1 --frame 20")), [102; 3], 1);
        });
    }
}

#[test]
fn a_clip_keeps_its_own_rate_and_a_sequence_can_be_given_one() {
    for texture in ["clip.mkv", "f_%03d.png fps=10"] {
        with_both_ffmpegs(&mut project(texture), |project| {
            assert_eq!(shown(project, "--fps 30 --frames 0..7"), [0, 0, 0, 1, 1, 1, 2]);
            assert_eq!(shown(project, "--fps 1 --frames 0..4"), [0, 10, 8, 6]);
            assert_near(crate::center(&project.render("s.glib --size 1x1 --fps 10 --frame 5")), [100, 0, 0], 0);
        });
    }
}

#[test]
fn either_kind_of_clip_can_be_flipped() {
    for texture in ["clip.mkv flip=true", "f_%03d.png flip=true"] {
        with_both_ffmpegs(&mut project(texture), |project| {
            assert_eq!(crate::center(&project.render("s.glib --size 1x1")), [255, 0, 0]);
        });
    }
}

#[test]
fn a_damaged_clip_or_a_missing_ffmpeg_is_a_clear_error() {
    let mut project = project("bad.mp4");
    encode(&project, "-c:v rawvideo -pix_fmt bgr24 clip.avi");
    let [mp4, mkv, avi] = ["clip.mp4", "clip.mkv", "clip.avi"].map(|name| project.read(name));
    for damaged in [&mp4[..mp4.len() - 60], &mkv[..mkv.len() - 200], &avi[..avi.len() - 2000], b"not a video"] {
        project.write("bad.mp4", damaged);
        with_both_ffmpegs(&mut project, |project| {
            let said = project.fails("render s.glib -o - --frames 0..70 --size 1x1", 1, "damaged");
            assert!(said.contains("s.glib:1:"));
        });
    }
    project.environment.push(("PATH", "/nowhere".into()));
    project.fails("render s.glib -o a.png", 2, "ffmpeg is needed");
    project.fails("render hello -o a.mp4 --frames 0..2", 2, "ffmpeg is needed");
}

#[test]
fn a_rendered_video_says_what_its_colours_mean() {
    let mut project = Project::new(&[("a.frag", "void main() { gl_FragColor = vec4(.8, .4, .2, 1); }")]);
    with_both_ffmpegs(&mut project, |project| {
        for name in ["a.mp4", "a.webm"] {
            project.succeeds(&format!("render a.frag --size 33x17 --frames 0..3 -o {name}"));
            let ask = |program: &str, arguments: &str| {
                project.tool(program).args(["-i", name]).args(arguments.split(' ')).output().unwrap().stdout
            };
            let fields = "-show_entries stream=color_range,color_space,color_transfer,color_primaries -of csv=p=0";
            let labels = String::from_utf8(ask("ffprobe", fields)).unwrap();
            assert_eq!(labels.trim(), "tv,bt709,iec61966-2-1,bt709", "{name}");
            // BT.709 at limited range makes this of (204, 102, 51).
            let planes = ask("ffmpeg", "-vf crop=2:2:8:8 -frames:v 1 -f rawvideo -");
            assert_near([planes[0], planes[4], planes[5]], [119, 95, 175], 1);
        }
    });
}

#[test]
fn every_quality_keeps_the_picture_and_the_best_is_closest() {
    let rings =
        "void main() { gl_FragColor = vec4(vec3(.6, .4, .3) + .2 * sin(pow(length(gl_FragCoord.xy), 2.) / 90.), 1); }";
    let mut project = Project::new(&[("a.frag", rings)]);
    let frame = project.render("a.frag --size 96x64");
    with_both_ffmpegs(&mut project, |project| {
        for name in ["a.mp4", "a.webm"] {
            let [draft, good, best] = ["draft", "good", "best"].map(|quality| {
                project.succeeds(&format!("render a.frag --size 96x64 --frames 0..3 --quality {quality} -o {name}"));
                ffmpeg(project, &format!("-i {name} -sws_flags accurate_rnd+full_chroma_int -frames:v 1 back.png"));
                let back = project.image("back.png");
                let error: f64 = frame.iter().zip(back.iter()).map(|(&a, &b)| f64::from(a.abs_diff(b))).sum();
                error / frame.len() as f64
            });
            assert!(best < good.min(draft) && draft.max(good) < 6.0, "{name}: {draft} {good} {best}");
        }
    });
    assert!(project.says("render a.frag --quality best -o a.png").contains("`--quality` is for MP4 and WebM"));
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
    let mut project = project("trap.mp4");
    for playlist in [
        format!("#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n{address}\n#EXT-X-ENDLIST\n"),
        "ffconcat version 1.0\nfile clip.mkv\n".into(),
    ] {
        project.write("trap.mp4", playlist);
        with_both_ffmpegs(&mut project, |project| drop(project.fails("check s.glib", 1, "not a video")));
    }
    project.write("s.glib", format!("Texture2D 5 \"{address}\""));
    project.fails("check s.glib", 1, "cannot find the file");
    assert!(server.accept().is_err());
}
