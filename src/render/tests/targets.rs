//! Formats, feedback, copies and filtering, by computed values.

use crate::gpu::Feature;
use crate::picture::Format;
use crate::render::Renderer;
use crate::testing::{Folder, floats, gpu, pixel, run, text, unit};

/// `;` parts the script's lines. Each shader is the body of a `main` that sets `o`, with `p` for its texel.
pub fn scene(script: &str, shaders: &[(&str, &str)]) -> Folder {
    let folder = Folder::new(&[("s.glib", &script.replace("; ", "\n"))]);
    shaders.iter().for_each(|(name, body)| folder.write(name, shader(body)));
    folder
}

pub fn shader(body: &str) -> String {
    format!(
        "#version 330\nuniform sampler2D t, u; uniform float k; uniform int uFrame; in vec2 vST; out vec4 o; out vec4 o2;\n\
         void main() {{ ivec2 p = ivec2(gl_FragCoord.xy); {body}; }}"
    )
}

pub const PATTERN: (&str, &str) =
    ("pattern", "o = vec4((p.x * 7 + p.y * 13) % 32, p.x % 16, p.y % 16, (p.x ^ p.y) % 16) / 32.");
pub const COUNT: (&str, &str) = ("count", "o = texelFetch(t, p, 0) + vec4(1, .25, -2, 3)");
pub const SHOW: (&str, &str) = ("show", "o = texture(t, vST)");

fn drawn(script: &str, shaders: &[(&str, &str)], frames: u64) -> Renderer {
    let mut renderer = scene(script, shaders).renderer([16, 16]);
    run(&mut renderer, 0..frames);
    renderer
}

#[test]
fn a_float_accumulator_is_exact_after_1000_steps() {
    let start = "Texture2D 5 3 2 format=rgba32f; RenderToTexture 5; Fragment count; Program P t 5";
    // The last is no fullscreen quad, so its old contents are copied aside rather than swapped.
    for (draw, frames) in [
        ("FullscreenQuad", 1000),
        ("Repeat 10; Repeat <1 25 30>; FullscreenQuad; End; End", 4),
        ("Ortho -1 1 -1 1; QuadXY", 1000),
    ] {
        assert_eq!(
            unit(&drawn(&format!("{start}; {draw}"), &[COUNT], frames), 5),
            [[1000.0, 250.0, -2000.0, 3000.0]; 6]
        );
    }
}

#[test]
fn every_format_starts_at_zero_and_keeps_what_it_can() {
    for format in Format::ALL.into_iter().filter(|format| *format != Format::Depth) {
        let script = format!(
            "Texture2D 5 2 2 format={0}; Texture2D 6 2 2 format={0}; RenderToTexture 5; Fragment a; Program P; FullscreenQuad; \
            Texture2D 7 2 2 format=rgba32f; RenderToTexture 7; Fragment show; Program Show t 5; FullscreenQuad",
            format.name()
        );
        let renderer = drawn(&script, &[("a", "o = vec4(.2, -3, 1024.5, .4)"), SHOW], 1);
        let stored = match format {
            _ if format.is_8_bit() => [0.2, 0.0, 1.0, 0.4],
            Format::Rgba16f => [0.2, -3.0, 1024.0, 0.4],
            _ => [0.2, -3.0, 1024.5, 0.4],
        };
        for (channel, stored) in stored.into_iter().enumerate().take(format.channels()) {
            assert!((unit(&renderer, 7)[3][channel] - stored).abs() < 3e-3, "{format:?}: {:?}", unit(&renderer, 7));
            assert_eq!(unit(&renderer, 6)[3][channel], 0.0);
        }
    }
}

#[test]
fn a_pass_fills_several_outputs_and_a_depth_texture() {
    let script = "Texture2D 5 2 2 format=r32f; Texture2D 6 2 2 format=rg32f; Texture2D 8 2 2 format=depth; RenderToTexture 5 6 depth=8; \
        Ortho -1 1 -1 1; Fragment a; Program P; QuadXY 500; QuadXY 100; RenderToTexture; Fragment show; Program Show t 8; FullscreenQuad";
    let renderer = drawn(script, &[("a", "o = vec4(7); o2 = vec4(8, 9, 0, 0)"), SHOW], 2);
    assert_eq!((unit(&renderer, 5)[0][0], unit(&renderer, 6)[0][1], unit(&renderer, 8)[0][0]), (7.0, 9.0, 0.25));
    assert_eq!(pixel(&renderer, 0, 0)[0], 64);
}

#[test]
fn depth_is_shared_only_where_that_cannot_show() {
    let script = "Ortho -1 1 -1 1; Texture2D 5 4 4; Texture2D 6 4 4; RenderToTexture 5; Color 1 0 0; QuadXY 2; \
        RenderToTexture 6; Color 0 0 1; QuadXY -9; RenderToTexture 5; Color 0 1 0; QuadXY 1";
    let renderer = drawn(script, &[], 2);
    assert_eq!((unit(&renderer, 5)[0], unit(&renderer, 6)[0]), ([1.0, 0.0, 0.0, 1.0], [0.0, 0.0, 1.0, 1.0]));
    assert_eq!(
        renderer.plan().textures.iter().map(|texture| texture.keeps_depth).collect::<Vec<_>>(),
        [false, true, false]
    );
}

#[test]
fn a_repeat_of_no_turns_neither_leaves_depth_nor_clears_it() {
    for (before, skipped, expected) in [("", "QuadXY 2", [0, 255, 0]), ("QuadXY 2; ", "Clear", [255, 0, 0])] {
        let script =
            format!("Ortho -1 1 -1 1; Color 1 0 0; {before}Repeat <0 0 4>; {skipped}; End; Color 0 1 0; QuadXY 1");
        assert_eq!(pixel(&drawn(&script, &[], 2), 8, 8), expected, "{script}");
    }
}

#[test]
fn a_summed_area_table_equals_prefix_sums() {
    for (width, height, table) in [(37, 21, 6), (1, 1, 6), (5, 3, 5), (5, 5, 5)] {
        let script = format!(
            "Texture2D 5 {width} {height} format=rgba32f; Texture2D 4 {width} {height} format=rgba32f; RenderToTexture 5; \
            Fragment pattern; Program P; FullscreenQuad; CopyTexture 5 4; SummedAreaTable 5 {table}"
        );
        let renderer = drawn(&script, &[PATTERN], 1);
        let source = unit(&renderer, 4);
        for (at, sum) in unit(&renderer, table).into_iter().enumerate() {
            let before = (0..source.len()).filter(|other| other % width <= at % width && other / width <= at / width);
            assert_eq!(
                sum,
                before.map(|other| glam::Vec4::from(source[other])).sum::<glam::Vec4>().to_array(),
                "{width}x{height} at {at}"
            );
        }
    }
}

#[test]
fn the_three_copy_paths_give_the_same_bytes() {
    let gpu = gpu();
    assert!(gpu.has(Feature::CopyImage));
    for format in Format::ALL {
        let script = format!(
            "Texture2D 5 13 7 format={0}; Texture2D 6 13 7 format={0}; RenderToTexture 5; Ortho -1 1 -1 1; \
            Fragment a; Program P; Disable blend; QuadXY; CopyTexture 5 6",
            format.name()
        );
        for (copy_image, blit) in [(true, true), (false, true), (false, false)] {
            gpu.capabilities.set(Feature::CopyImage, copy_image);
            gpu.capabilities.set(Feature::Blit, blit);
            let renderer = drawn(&script, &[("a", &format!("{}; gl_FragDepth = o.x", PATTERN.1))], 1);
            assert_eq!(unit(&renderer, 6), unit(&renderer, 5), "{format:?} {copy_image} {blit}");
            assert_ne!(unit(&renderer, 6)[1], unit(&renderer, 6)[2]);
        }
    }
}

#[test]
fn a_copy_scales_and_converts() {
    let script = "Texture2D 5 2 1 filter=nearest; Texture2D 6 4 2 format=r32f; RenderToTexture 5; Fragment a; Program P; FullscreenQuad; CopyTexture 5 6";
    let reds: Vec<f32> = unit(&drawn(script, &[("a", "o = vec4(p.x)")], 1), 6).iter().map(|texel| texel[0]).collect();
    assert_eq!(reds, [0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0, 1.0]);
}

#[test]
fn a_mip_level_equals_the_box_average_after_each_drawing() {
    let script = "Texture2D 5 8 8 format=rgba32f filter=mipmap; Texture2D 6 2 2 format=rgba32f; RenderToTexture 5; Fragment a; Program P; FullscreenQuad; \
        RenderToTexture 6; Fragment level; Program Level t 5; FullscreenQuad";
    let renderer = drawn(script, &[("a", &format!("{} + uFrame", PATTERN.1)), ("level", "o = texelFetch(t, p, 2)")], 3);
    let base = unit(&renderer, 5);
    for (at, texel) in unit(&renderer, 6).into_iter().enumerate() {
        let block = (0..16).map(|step| glam::Vec4::from(base[(at / 2 * 4 + step / 4) * 8 + at % 2 * 4 + step % 4]));
        assert_eq!(texel, (block.sum::<glam::Vec4>() / 16.0).to_array());
    }
}

#[test]
fn hand_made_levels_wrap_modes_and_flipping() {
    let folder = scene(
        "Texture2D 5 big.tex flip=true wrap=mirror; Texture2D 5 small.tex level=1; Fragment a; Program P t 5; FullscreenQuad",
        &[],
    );
    folder.write("big.tex", [[2, 0, 0, 0, 2, 0, 0, 0].as_slice(), &[10; 4], &[20; 4], &[30; 4], &[40; 4]].concat());
    folder.write("small.tex", [1, 0, 0, 0, 1, 0, 0, 0, 200, 200, 200, 200]);
    folder.write("a", shader("o = vec4(textureLod(t, vec2(1.25, .25), 0).r, textureLod(t, vec2(.25), 1).r, textureLod(t, vec2(.25), .5).r, 1)"));
    let mut renderer = folder.renderer([1, 1]);
    run(&mut renderer, 0..1);
    assert_eq!(pixel(&renderer, 0, 0), [40, 200, 115]);
}

#[test]
fn anisotropic_filtering_keeps_more_contrast_than_trilinear_at_a_grazing_angle() {
    let contrast = |options: &str| {
        let script = format!(
            "Texture2D 5 64 64 wrap=repeat {options}; RenderToTexture 5; Fragment stripes; Program P; FullscreenQuad; \
            RenderToTexture; Fragment grazing; Program Floor t 5; FullscreenQuad"
        );
        let renderer = drawn(
            &script,
            &[("stripes", "o = vec4(p.x / 4 % 2)"), ("grazing", "o = texture(t, vST * vec2(.25, 3))")],
            1,
        );
        let reds: Vec<u8> = (0..16).map(|x| pixel(&renderer, x, 8)[0]).collect();
        reds.iter().max().unwrap() - reds.iter().min().unwrap()
    };
    let (trilinear, anisotropic) = (contrast("filter=trilinear"), contrast("anisotropy=16"));
    assert!(trilinear < 30 && anisotropic > 150, "{trilinear} and {anisotropic}");
}

#[test]
fn compute_programs_write_images_that_later_passes_read() {
    let folder = scene(
        "Texture2D 5 4 4 format=r32f; Texture3D 7 2 2 2 format=r32f; Compute c; Program C flat2 5 volume 7; Dispatch 2 2; \
        Fragment show; Program Show t 5; FullscreenQuad",
        &[("show", "o = texelFetch(t, p / 4, 0) / 255.")],
    );
    folder.write("c", "#version 430\nlayout(local_size_x = 2, local_size_y = 2) in;\nlayout(r32f) uniform image2D flat2; layout(r32f) uniform image3D volume;\n\
        void main() { ivec2 p = ivec2(gl_GlobalInvocationID); imageStore(flat2, p, imageLoad(flat2, p) + p.x + 4 * p.y); imageStore(volume, ivec3(1), vec4(5)); }");
    let mut renderer = folder.renderer([16, 16]);
    run(&mut renderer, 0..3);
    assert_eq!(pixel(&renderer, 15, 9)[0], 3 * 11);
    assert_eq!(
        unit(&renderer, 7).iter().map(|texel| texel[0]).collect::<Vec<_>>(),
        [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 5.0]
    );
}

#[test]
fn blending_follows_the_target_and_the_script() {
    let result = |format: &str, draw: &str| {
        let script = format!(
            "Texture2D 5 1 1 format={format}; RenderToTexture 5; Background 1 0 0; Clear; Ortho -1 1 -1 1; Fragment a; Program P; {draw}"
        );
        floats(drawn(&script, &[("a", "o = vec4(0, 1, 0, .2)")], 1).texture(1))[0][..2]
            .iter()
            .map(|part| (part * 10.0).round() as u8)
            .collect::<Vec<_>>()
    };
    assert_eq!(result("rgba8", "QuadXY"), [8, 2]);
    assert_eq!(result("rgba8", "Disable GL_BLEND; QuadXY"), [0, 10]);
    assert_eq!(result("rgba8", "FullscreenQuad"), [0, 10]);
    assert_eq!(result("rgba32f", "QuadXY"), [0, 10]);
    assert_eq!(result("rgba32f", "Enable blend; BlendFunc one GL_ONE; FullscreenQuad; FullscreenQuad"), [10, 20]);
    assert_eq!(result("rgba8", "Enable cull_face; Rotate 180 0 1 0; QuadXY"), [10, 0]);
}

#[test]
fn a_gl_error_is_tied_to_its_pass_and_reported_once() {
    let folder =
        scene("Clear; Texture2D 5 1 1; RenderToTexture 5; TessEvaluation e; Geometry g; Program Bad; Teapot", &[]);
    folder.write("e", "#version 400\nlayout(isolines) in; void main() { gl_Position = vec4(0); }");
    folder.write(
        "g",
        "#version 400\nlayout(triangles) in; layout(points, max_vertices = 1) out; void main() { EmitVertex(); }",
    );
    let gpu = gpu();
    for has_debug_output in [true, false] {
        gpu.capabilities.set(Feature::DebugOutput, has_debug_output);
        let mut renderer = folder.renderer([1, 1]);
        (0..3).for_each(|_| renderer.render(&Default::default(), crate::render::Mode::Advance).unwrap());
        let problems = renderer.problems();
        assert_eq!(problems.all().len(), 1, "{}", text(problems));
        assert!(
            problems.all()[0]
                .one_line()
                .contains("s.glib:3:1: error: GL reports an error in the pass `Bad`: GL_INVALID_OPERATION"),
            "{}",
            text(problems)
        );
    }
}
