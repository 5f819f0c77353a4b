//! Shadertoy's JSON, with shaders of our own.

use crate::{Project, center, rgb};
use serde_json::{Value, json};

const STONE: &str = "/media/a/10eb4fe0ac8a7dc348a2cc282ca5df1759ab8bf680117e4047728100969e7b43.jpg";
const NOISE: &str = "/media/a/f735bee5b64ef98879dc618b016ecf7939a5756040c2cde21ccb15e69a6e1cfb.png";

pub fn code(body: &str) -> String {
    format!("void mainImage(out vec4 c, vec2 p) {{\n{body}\n}}")
}

pub fn image(body: &str, inputs: &[Value]) -> Value {
    json!({"type": "image", "code": code(body), "inputs": inputs, "outputs": []})
}

fn buffer(id: u32, body: &str, inputs: &[Value]) -> Value {
    json!({"type": "buffer", "code": code(body), "inputs": inputs, "outputs": [{"id": id}]})
}

fn reads(channel: u32, id: u32) -> Value {
    json!({"channel": channel, "ctype": "buffer", "id": id})
}

pub fn media(channel: u32, kind: &str, src: &str, [filter, wrap, vflip]: [&str; 3]) -> Value {
    json!({"channel": channel, "ctype": kind, "id": 1, "src": src, "sampler": {"filter": filter, "wrap": wrap, "vflip": vflip}})
}

pub fn shader(passes: &[Value]) -> Value {
    json!({"info": {"id": "abc123", "name": "Trial", "username": "someone"}, "renderpass": passes})
}

pub fn toy(passes: &[Value]) -> Project {
    Project::new(&[("s.json", &json!({"Shader": shader(passes)}).to_string())])
}

#[test]
fn buffers_run_in_the_files_order_and_see_this_frame_of_earlier_ones_only() {
    let read = |channel: u32| format!("texelFetch(iChannel{channel}, ivec2(p), 0).x");
    let all = [reads(0, 257), reads(1, 258), reads(2, 259), reads(3, 260)];
    let seen = format!("c = vec4(iFrame + 1, {}, {}, {});", read(0), read(1), read(3));
    let shown = format!("c = vec4({}, {}, {}, 0) / 255.;", read(0), read(1), read(2));
    let project = toy(&[
        image(&shown, &all),
        buffer(258, &seen, &all),
        buffer(257, &seen, &all),
        buffer(259, &format!("c.x += {} + 10.;", read(2)), &all),
    ]);
    // B is first, and so sees the A of the frame before. Nothing draws D.
    assert_eq!(project.texel("s.json --frame 4 --unit bufferB"), [5.0, 4.0, 4.0, 0.0]);
    assert_eq!(project.texel("s.json --frame 4 --unit bufferA"), [5.0, 4.0, 5.0, 0.0]);
    assert_eq!(project.render("s.json --frame 4 --size 4x4 --alpha").get_pixel(1, 1).0, [5, 5, 50, 255]);
    project.assert_converts("s.json", "--frame 4 --size 8x8");
}

#[test]
fn a_discarded_pixel_is_that_of_two_frames_ago_in_a_buffer_and_of_the_last_in_the_image() {
    let project = toy(&[
        buffer(257, "if (iFrame >= 5) discard; c = vec4(iFrame);", &[]),
        image("if (iFrame > 2) discard; c = vec4(iFrame) / 255.;", &[reads(0, 257)]),
    ]);
    let values = [4, 5, 6, 7].map(|frame| project.texel(&format!("s.json --frame {frame} --unit bufferA"))[0]);
    assert_eq!(values, [4.0, 3.0, 4.0, 3.0]);
    assert_eq!(center(&project.render("s.json --frame 9 --size 4x4")), [2; 3]);
    project.assert_converts("s.json", "--frame 9 --size 8x8");
}

#[test]
fn all_four_shapes_of_file_open_and_a_flag_picks_among_many() {
    let plug_in = |name: &str, level: u32| {
        let source = json!({"type": "buffer", "code": code("c = vec4(LEVEL);"), "outputs": [{"id": "XsXGR8"}]});
        let input = json!({"channel": 2, "type": "buffer", "id": "XsXGR8", "filepath": "/media/previz/buffer01.png"});
        let common = json!({"type": "common", "code": format!("#define LEVEL {level}. / 255.\r\n#define main oops")});
        let passes = [image("c = texture(iChannel2, vec2(.5));", &[input]), source, common];
        json!({"info": {"id": format!("id{level}"), "name": name}, "renderpass": passes})
    };
    let both = [plug_in("First", 10), plug_in("Second", 20)];
    let shapes = [json!({"Shader": both[0]}), both[0].clone(), json!(both), json!({"shaders": both})];
    let project = Project::new(&[]);
    for shape in shapes {
        project.write("s.json", format!("\u{feff}{shape:#}"));
        assert_eq!(center(&project.render("s.json --size 4x4")), [10; 3]);
    }
    assert!(project.says("render s.json -o a.png").contains("holds 2 shaders"));
    for choice in ["2", "id20", "second"] {
        assert_eq!(center(&project.render(&format!("s.json --size 4x4 --shader {choice}"))), [20; 3]);
    }
    project.fails("render s.json -o a.png --shader Secnod", 2, "did you mean `Second`?");
    project.write("s.json", json!([both[0], shader(&[image("c = nope;", &[])])]).to_string());
    project.fails("check s.json --format short", 1, "s.json/2/Image:2:5: error: `nope` is not declared");
}

#[test]
fn the_uniforms_have_the_sites_values() {
    let inputs = [media(1, "texture", STONE, ["mipmap", "repeat", "true"]), reads(2, 257)];
    let values =
        |body: &str| toy(&[buffer(257, body, &inputs), image("", &[])]).texel("s.json --frame 30 --unit bufferA");
    assert_eq!(values("c = vec4(iTime, iTimeDelta, iFrameRate, iSampleRate);"), [0.5, 1.0 / 60.0, 60.0, 44100.0]);
    assert_eq!(
        values("c = vec4(iChannelResolution[0].x, iChannelResolution[1].xz, iChannelResolution[2].y);"),
        [0.0, 512.0, 1.0, 4.0]
    );
    assert_eq!(values("c = iMouse + iChannelTime[0] + texture(iChannel0, p);"), [0.0, 0.0, 0.0, 1.0]);
    assert_eq!(values("c = vec4(HW_PERFORMANCE, GL_ES, __VERSION__, iDate.x);"), [1.0, 1.0, 300.0, 2000.0]);
}

#[test]
fn each_use_of_a_file_has_its_own_filter_wrap_and_flip() {
    let uses = [
        media(0, "texture", STONE, ["nearest", "clamp", "true"]),
        media(1, "texture", STONE, ["nearest", "repeat", "true"]),
        media(2, "texture", STONE, ["linear", "clamp", "false"]),
    ];
    let body = "c.r = texture(iChannel0, vec2(.5, 1.25)).r; c.g = texture(iChannel1, vec2(.5, 1.25)).r;\n\
        c.b = texture(iChannel2, vec2(.5, .375)).r;";
    let project = toy(&[image(body, &uses)]);
    // The real file may be there under its old name.
    project.write_image("media/tex00.png", 1, &[[200; 3], [40; 3]]);
    assert_eq!(center(&project.render("s.json --size 4x4 --media media")), [200, 40, 160]);
    assert_eq!(project.says("render s.json -o a.png --media media"), "");
    project.write("config/glibpad/settings.json", json!({"media": project.path("media")}).to_string());
    assert_eq!(center(&project.render("s.json --size 4x4")), [200, 40, 160]);
    project.assert_converts("s.json", "--size 8x8");
}

#[test]
fn stand_ins_are_announced_once_and_the_noise_keeps_its_shift() {
    let uses = [
        media(0, "texture", NOISE, ["nearest", "repeat", "false"]),
        media(1, "texture", "/presets/tex12.png", ["linear", "repeat", "true"]),
        media(2, "cubemap", "/presets/cube01_0.png", ["linear", "clamp", "false"]),
        media(3, "volume", "/media/a/27012b4eadd0c3ce.bin", ["linear", "repeat", "true"]),
    ];
    let body = "c.r = float(texture(iChannel0, p / 256.).ga == texture(iChannel0, (p - vec2(37, 17)) / 256.).rb);\n\
        c.g = float(texture(iChannel1, p / 99.).gba == vec3(0, 0, 1) && texture(iChannel3, p.xyx).g == 0.);\n\
        c.b = texture(iChannel2, vec3(p - 20., 9)).g;";
    let project = toy(&[image(body, &uses)]);
    let picture = project.render("s.json --size 64x64");
    assert!(picture.pixels().all(|pixel| pixel.0[..2] == [255, 255]) && rgb(&picture, 0, 0) != rgb(&picture, 63, 63));
    assert_eq!(project.says("render s.json -o a.png --size 4x4").matches("warning").count(), 1);
    project.assert_converts("s.json", "--size 64x64");
    let fed = toy(&[image("c = texture(iChannel0, p);", &uses[..1])]);
    fed.write_image("b.png", 1, &[[90; 3]]);
    assert_eq!(fed.says("render s.json -o a.png --texture iChannel0=b.png"), "");
    fed.succeeds("new copy --from s.json --texture iChannel0=b.png");
    assert_eq!(center(&fed.render("copy")), [90; 3]);
}

#[test]
fn cube_a_is_given_the_direction_that_samples_each_texel_and_sees_its_last_frame_whole() {
    let own = json!({"channel": 0, "ctype": "cubemap", "id": 41});
    let text = "void mainCubemap(out vec4 c, vec2 p, vec3 from, vec3 to) { c = vec4(to + from, texture(iChannel0, -to).a + iResolution.x / 1024.); }";
    let cube = json!({"type": "cubemap", "code": text, "inputs": [own]});
    let body = "vec3 to = normalize(sin(p.xyx * vec3(1, 2.3, 3.7) + p.yxy)); vec4 got = texture(iChannel0, to);\n\
        c = vec4(distance(got.xyz, to) < .003, got.a / 255., iChannelResolution[0].x == 1024., 1);";
    let picture = toy(&[image(body, &[own]), cube]).render("s.json --size 16x16 --frame 1");
    assert!(picture.pixels().all(|pixel| pixel.0 == [255, 2, 255, 255]));
}

#[test]
fn texture_replaces_a_photograph_and_leaves_a_buffer_on_the_same_channel() {
    let project = toy(&[
        buffer(
            257,
            "c = texture(iChannel0, p / iResolution.xy);",
            &[media(0, "webcam", "", ["linear", "clamp", "true"])],
        ),
        image("c = 1. - texture(iChannel0, p / iResolution.xy);", &[reads(0, 257)]),
    ]);
    assert!(project.says("render s.json -o a.png").contains("nothing feeds `webcam`, so it shows a test card"));
    assert!(project.render("s.json --size 64x36") != project.render("s.json --size 64x36 --frame 40"));
    project.write_image("red.png", 1, &[[255, 0, 0]]);
    for fed in
        ["--texture iChannel0=red.png", "--texture webcam=red.png", "--texture BufferA.iChannel0=red.png", "red.png"]
    {
        assert_eq!(center(&project.render(&format!("s.json --size 4x4 {fed}"))), [0, 255, 255], "{fed}");
        assert_eq!(project.says(&format!("render s.json -o a.png --size 4x4 {fed}")), "");
    }
    project.fails("render s.json -o a.png --texture webcan=red.png", 2, "did you mean `webcam`?");
    project.fails("render s.json -o a.png --texture webcam=gone.png", 2, "cannot find the file `gone.png`");
}

#[test]
fn damaged_and_huge_json_is_refused_at_its_place() {
    let project = Project::new(&[]);
    let cases = [
        ("{\n\"Shader\": {\"renderpass\": [}\n}".to_owned(), "s.json:2:27: error: this JSON is damaged"),
        ("{\"renderpass\": [{\"code\": \"vo".to_owned(), "s.json:1:28: error: this JSON is damaged: it ends too soon"),
        ("{\"renderpass\": [\n {\"code\": 5}]}".to_owned(), "s.json:2:2: error: this pass has no `code` string"),
        ("{\"Error\": \"Shader not found\"}".to_owned(), "s.json:1:11: error: this file holds the site's error"),
        ("[]".to_owned(), "s.json:1:1: error: there are no shaders"),
        ("[".repeat(1 << 20) + &"]".repeat(1 << 20), "s.json:1:2: error: this is not a Shadertoy shader"),
        (json!({"renderpass": vec![image("", &[]); 65]}).to_string(), "the limit is 64 passes"),
        (" ".repeat(65 << 20), "the limit is 64 MiB"),
    ];
    for (text, words) in cases {
        project.write("s.json", text);
        project.fails("check s.json --format short", 1, words);
    }
}

#[test]
fn no_name_in_the_json_chooses_a_file_or_becomes_a_command() {
    let mut pass = image("c = vec4(.2);", &[media(0, "texture", "../../up/../evil.png", ["linear", "clamp", "true"])]);
    pass["name"] = "../../evil".into();
    let info = json!({"id": "../x", "name": "A \"b\" \\\nTeapot", "username": "me\rTeapot # \"", "description": "one\nTeapot\\"});
    let project = Project::new(&[("deep/er/s.json", &json!({"info": info, "renderpass": [pass]}).to_string())]);
    project.succeeds("new deep/er/out --from deep/er/s.json");
    assert_eq!(project.names_in("deep"), ["er"]);
    assert_eq!(project.names_in("deep/er/out"), ["image.frag", "out.glib"]);
    let script = String::from_utf8(project.read("deep/er/out/out.glib")).unwrap();
    assert!(
        script.contains("Author \"me Teapot") && script.lines().all(|line| !line.starts_with("Teapot")),
        "{script}"
    );
    assert_eq!(center(&project.render("deep/er/out --size 4x4")), [51; 3]);
}
