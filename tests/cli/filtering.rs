//! The program as a filter for photos and video.

use crate::{Project, assert_near, center, rgb};

const INVERT: (&str, &str) = (
    "invert.frag",
    "uniform sampler2D uPhoto; varying vec2 vST; void main() { gl_FragColor = vec4(1. - texture2D(uPhoto, vST).rgb, 1); }",
);

#[test]
fn a_photo_keeps_its_size_and_an_unfed_input_shows_the_card() {
    let project = Project::new(&[INVERT]);
    project.write_image("p.png", 3, &[[0; 3], [1; 3], [2; 3], [3; 3], [4; 3], [5; 3]]);
    let image = project.render("invert.frag p.png");
    assert_eq!((image.dimensions(), rgb(&image, 2, 0), rgb(&image, 0, 1)), ((3, 2), [253; 3], [252; 3]));
    assert!(project.says("render invert.frag -o card.png --size 64x36").contains("shows a test card"));
    assert_eq!(rgb(&project.image("card.png"), 12, 1), [20, 20, 235]);
}

#[test]
fn a_clip_keeps_its_length_its_rate_and_its_sound() {
    let project = Project::new(&[INVERT]);
    let run = |program: &str, arguments: &str| {
        let output = project.tool(program).args(arguments.split(' ')).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    run("ffmpeg", "-f lavfi -i color=black:s=32x16:r=10:d=0.7 -f lavfi -i sine=d=0.7 -pix_fmt yuv420p in.mp4");
    project.succeeds("render invert.frag in.mp4 -o out.mp4");
    let streams = run(
        "ffprobe",
        "-v error -of csv=p=0 -show_entries stream=codec_type,width,height,r_frame_rate,nb_frames out.mp4",
    );
    assert!(streams.starts_with("video,32,16,10/1,7\naudio,"), "{streams}");
    project.write(
        "two.frag",
        "uniform sampler2D a, b; void main() { gl_FragColor = texture2D(a, vec2(0)) + texture2D(b, vec2(0)); }",
    );
    project.write_image("p.png", 2, &[[0; 3]; 4]);
    project.succeeds("render two.frag p.png in.mp4 -o two.mp4");
    let streams =
        run("ffprobe", "-v error -of csv=p=0 -show_entries stream=codec_type,width,r_frame_rate,nb_frames two.mp4");
    assert!(streams.starts_with("video,2,10/1,7\naudio,"), "{streams}");
    assert_near(center(&project.render("invert.frag out.mp4")), [0; 3], 2);
}
