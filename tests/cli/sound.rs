//! Sound in and out, against computed samples.

use crate::Project;
use crate::shadertoy::{image, media, toy};
use serde_json::{Value, json};
use std::f64::consts::TAU;

pub fn sound_pass(text: &str) -> Value {
    json!({"type": "sound", "code": text})
}

pub fn samples(bytes: &[u8]) -> Vec<[i16; 2]> {
    bytes.as_chunks().0.iter().map(|&[a, b, c, d]| [i16::from_le_bytes([a, b]), i16::from_le_bytes([c, d])]).collect()
}

fn wav_samples(project: &Project, name: &str) -> Vec<[i16; 2]> {
    let bytes = project.read(name);
    assert_eq!(u32::from_le_bytes(bytes[40..44].try_into().unwrap()) as usize, bytes.len() - 44);
    samples(&bytes[44..])
}

/// Two seconds in one channel, at a rate that is not ours.
fn write_sine(project: &Project, name: &str, hertz: f64, level: f64) {
    let source = format!("aevalsrc={level}*sin(2*PI*{hertz}*t):s=48000:d=2");
    let status = project.tool("ffmpeg").args(["-v", "error", "-f", "lavfi", "-i", &source, name]).status().unwrap();
    assert!(status.success());
}

#[test]
fn a_sound_pass_gives_its_samples_across_blocks() {
    let text =
        "vec2 mainSound(int n, float time) { return vec2(float(n % 1000) / 32767., time > 6. ? -2. : time / 8.); }";
    let project = toy(&[image("", &[]), sound_pass(text)]);
    project.succeeds("render s.json -o a.wav --frames 300..420");
    let found = wav_samples(&project, "a.wav");
    assert_eq!(found.len(), 2 * 44100);
    for (number, [left, right]) in (5 * 44100..).zip(found) {
        let time = f64::from(number) / 44100.0;
        let expected = if time > 6.0 { -32767.0 } else { time / 8.0 * 32767.0 };
        assert!(
            i32::from(left) == number % 1000 && (f64::from(right) - expected).abs() <= 1.0 || time == 6.0,
            "{number}"
        );
    }
    project.succeeds("render s.json -o whole.wav");
    assert_eq!(wav_samples(&project, "whole.wav").len(), 180 * 44100);
}

#[test]
fn the_old_form_of_main_sound_is_muxed_into_video() {
    let project = toy(&[
        image("c.r = iTime;", &[]),
        sound_pass("vec2 mainSound(float t) { return vec2(.5 * sin(6.2831853 * 441. * t), 0); }"),
    ]);
    for name in ["a.mp4", "a.webm"] {
        project.succeeds(&format!("render s.json -o {name} --frames 0..30 --fps 30 --size 16x16"));
        let decoded = project
            .tool("ffmpeg")
            .args(["-v", "error", "-i", name, "-ar", "44100", "-f", "s16le", "-"])
            .output()
            .unwrap();
        let found = samples(&decoded.stdout);
        let share = |number: usize| f64::from(found[number][0]) / 32767.0 * (TAU * number as f64 / 100.0).sin();
        let level = 2.0 * (10_000..30_000).map(share).sum::<f64>() / 20_000.0;
        assert!(found.len().abs_diff(44100) < 2048 && (level - 0.5).abs() < 0.03, "{name}: {level} in {}", found.len());
    }
    assert!(project.says("render s.json -o a.gif --frames 0..2 --fps 25 --size 16x16").contains("holds no sound"));
    assert_eq!(project.names_in(""), ["a.gif", "a.mp4", "a.webm", "s.json"]);
    project.fails("render hello -o a.wav", 2, "makes no sound");
}

#[test]
fn a_sine_fills_its_bin_as_web_audio_would_and_any_frame_can_be_had_alone() {
    let music = media(0, "musicstream", "https://example.invalid/tune", ["mipmap", "repeat", "true"]);
    let body = "c = vec4(texelFetch(iChannel0, ivec2(p.x, 0), 0).r, texelFetch(iChannel0, ivec2(p.x, 1), 0).r, iChannelTime[0] / 2.55, 1);";
    let project = toy(&[image(body, &[music])]);
    assert!(project.render("s.json --size 512x1 --frame 60").pixels().all(|pixel| pixel.0 == [0, 128, 0, 255]));

    let (bin, level) = (100, 0.05);
    let hertz = f64::from(bin) * 44100.0 / 2048.0;
    write_sine(&project, "sine.wav", hertz, level);
    let picture = project.render("s.json --size 512x1 --frame 60 --texture iChannel0=sine.wav");
    // A Blackman window keeps 0.42 of a sine in its bin, and puts 0.25 and 0.04 in the next two.
    let byte = |share: f64| 255.0 * (20.0 * (level / 2.0 * share).log10() + 100.0) / 70.0;
    for (at, expected) in [(bin, byte(0.42)), (bin + 1, byte(0.25)), (bin - 2, byte(0.04)), (bin + 9, 0.0)] {
        assert!((f64::from(picture.get_pixel(at, 0)[0]) - expected).abs() <= 1.0, "bin {at}");
    }
    for at in 0..512 {
        let wave = 128.0 * (1.0 + level * (TAU * hertz * f64::from(44100 - 2048 + at) / 44100.0).sin());
        assert!((f64::from(picture.get_pixel(at, 0)[1]) - wave).abs() <= 1.1 && picture.get_pixel(at, 0)[2] == 100);
    }
    project.succeeds("render s.json --size 512x1 --frames 0..9 -o f%d.png sine.wav");
    assert!(project.image("f8.png") == project.render("s.json --size 512x1 --frame 8 sine.wav"));
    assert!(project.image("f4.png").get_pixel(bin, 0)[0] < project.image("f8.png").get_pixel(bin, 0)[0]);
    project.succeeds("render s.json -o heard.wav sine.wav");
    assert_eq!(wav_samples(&project, "heard.wav").len(), 2 * 44100);
}

#[test]
fn the_music_box_plays_a_tune_that_follows_its_sliders() {
    let project = Project::new(&[]);
    project.succeeds("render music-box -o a.wav --frames 0..240");
    project.succeeds("render music-box -o b.wav --frames 0..240 --set uEcho=0");
    let tune = wav_samples(&project, "a.wav");
    let loudest = tune.iter().flatten().map(|level| level.unsigned_abs()).max().unwrap();
    assert!((8000..32000).contains(&loudest) && tune != wav_samples(&project, "b.wav"), "{loudest}");
}

#[test]
fn a_copy_names_the_sound_that_it_was_given() {
    let show =
        "uniform sampler2D music; void main() { gl_FragColor = texture2D(music, vec2(gl_FragCoord.x / 64., .75)); }";
    let script = "SoundTexture music filter=nearest # silent; Fragment a.frag; Program P; FullscreenQuad";
    let project = Project::script(script, &[("a.frag", show)]);
    write_sine(&project, "a.wav", 440.0, 0.5);
    assert_eq!(project.says("new copy --from s.glib --texture music=a.wav"), "");
    let flags = "--size 64x1 --frame 30";
    let fed = project.render(&format!("s.glib --texture music=a.wav {flags}"));
    assert!(fed == project.render(&format!("copy {flags}")) && fed != project.render(&format!("s.glib {flags}")));
}
