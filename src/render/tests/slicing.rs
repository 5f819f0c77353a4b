//! Slices, abandoned frames, coarse frames and multisampling.

use super::skipping::{SHADERS, pass, script};
use super::targets::{COUNT, PATTERN, SHOW, scene};
use crate::render::{Inputs, Mode, Output, Pace, Probe, Progress, Renderer, SliceSize, Subject, Viewer, Watch};
use crate::testing::{Folder, floats, gpu, pixel, run, seeded, unit};
use proptest::prelude::*;

fn paced(folder: &Folder, size: [u32; 2], slices: SliceSize) -> Renderer {
    let mut renderer = folder.renderer(size);
    renderer.pace = Pace { size: slices, takes_turns: true };
    renderer
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn slices_false_starts_and_a_neighbour_change_no_texel(
        passes in proptest::collection::vec(pass(), 1..6),
        cells in 1..9_u64,
        false_starts in proptest::collection::vec(0..40_usize, 4),
    ) {
        let folder = scene(&script(&passes).replace(" 8 8", " 70 21").replace("Animate", "RenderToTexture; Color 1 1 1 .5; Box .1 .1 .1; Animate"), &SHADERS);
        let mut whole = paced(&folder, [70, 21], SliceSize::Whole);
        let mut sliced = paced(&folder, [70, 21], SliceSize::Cells(cells));
        let mut inputs = Inputs::default();
        for (frame, turns) in false_starts.into_iter().enumerate() {
            inputs.go_to(frame as u64);
            let mut neighbour = sliced.fork(Output::plain([70, 21])).unwrap();
            let mut stale = inputs.clone();
            sliced.plan().controls().for_each(|control| stale.values.set(control, vec![1.0]));
            sliced.begin(&stale, Mode::Advance);
            sliced.keep_way_back();
            for _ in 0..turns {
                if sliced.is_on_its_last_pass() {
                    break;
                }
                sliced.work().unwrap();
            }
            prop_assert!(sliced.abandon());

            whole.render(&inputs, Mode::Advance).unwrap();
            sliced.begin(&inputs, Mode::Advance);
            neighbour.begin(&stale, Mode::Advance);
            while sliced.work().unwrap() == Progress::Unfinished {
                neighbour.work().unwrap();
            }
            prop_assert!(sliced.check().is_ok());
            for id in 0..5 {
                prop_assert!(floats(whole.texture(id)) == floats(sliced.texture(id)), "texture {id} in frame {frame}");
            }
        }
    }
}

const COUNTER: &str =
    "Texture2D 5 64 16 format=rgba32f; RenderToTexture 5; Fragment count; Program P t 5; FullscreenQuad";

#[test]
fn a_step_that_cannot_be_taken_back_is_finished() {
    let mut renderer = paced(&scene(COUNTER, &[COUNT]), [8, 8], SliceSize::Cells(1));
    renderer.begin(&Inputs::default(), Mode::StepThrough);
    while renderer.work().unwrap() == Progress::Unfinished && renderer.tally.ran.is_empty() {}
    assert!(!renderer.abandon());
    while renderer.work().unwrap() == Progress::Unfinished {}
    assert_eq!(unit(&renderer, 5), [[1.0, 0.25, -2.0, 3.0]; 64 * 16]);
}

#[test]
fn an_abandoned_frame_leaves_the_views_of_the_frame_before() {
    let twice = format!("{COUNTER}; RenderToTexture 5; Fragment count; Program Q t 5; FullscreenQuad");
    let mut renderer = paced(&scene(&twice, &[COUNT]), [8, 8], SliceSize::Cells(1));
    let viewer = Viewer::new(&gpu()).into();
    renderer.probe = Some(Probe::new(&gpu(), viewer, Watch { thumbnails: true, ..Watch::default() }));
    let first = Subject::Output { pass: 0, output: 0 };
    run(&mut renderer, 0..3);
    renderer.begin(&Inputs::default(), Mode::Advance);
    renderer.keep_way_back();
    while !renderer.tally.ran.contains_key(&1) {
        renderer.work().unwrap();
    }
    assert_eq!(floats(&renderer.view(first).unwrap().texture)[0][0], 7.0);
    assert!(renderer.abandon());
    assert_eq!(floats(&renderer.view(first).unwrap().texture)[0][0], 5.0);
    assert!(renderer.thumbnails().iter().any(|(subject, _)| *subject == first));
}

const ADD_ONE: &str = "layout(r32f) uniform coherent image2D tally;\n\
    void add(ivec2 at) { imageStore(tally, at, imageLoad(tally, at) + 1.); }\n";

#[test]
fn each_store_runs_once_in_slices_and_a_redraw_keeps_none() {
    let fragment =
        format!("#version 430\n{ADD_ONE}void main() {{ add(ivec2(gl_FragCoord.xy)); gl_FragColor = vec4(1); }}");
    let vertex =
        format!("#version 430\n{ADD_ONE}void main() {{ add(ivec2(gl_VertexID, 0)); gl_Position = vec4(0, 0, 0, 1); }}");
    let script = "Texture2D 5 70 21 format=r32f\nTexture2D 6 8 1 format=r32f\nFragment f\nProgram F tally 5\nFullscreenQuad\n\
        Fragment\nVertex v\nProgram V tally 6\nPointCloud 2 2 2";
    let folder = Folder::new(&[("s.glib", script), ("f", &fragment), ("v", &vertex)]);
    for slices in [SliceSize::Cells(1), Pace::beside_a_window(&gpu()).size] {
        let mut renderer = paced(&folder, [70, 21], slices);
        run(&mut renderer, 0..3);
        renderer.render(&Inputs::default(), Mode::Redraw).unwrap();
        assert!([5, 6].iter().flat_map(|&number| unit(&renderer, number)).all(|texel| texel[0] == 3.0));
    }
}

#[test]
fn a_dispatch_in_slices_sees_the_numbers_of_the_whole() {
    let compute = "#version 430\nlayout(rgba32f) uniform writeonly image3D numbers;\n\
        ivec3 here() { return ivec3(gl_GlobalInvocationID); }\nlayout(local_size_x = 2) in;\n\
        void main() { imageStore(numbers, here(), vec4(gl_WorkGroupID, dot(vec3(gl_NumWorkGroups), vec3(100, 10, 1)))); }";
    let script = "Texture3D 5 6 4 2 format=rgba32f\nCompute c\nProgram C numbers 5\nDispatch 3 4 2";
    let mut renderer = paced(&Folder::new(&[("s.glib", script), ("c", compute)]), [1, 1], SliceSize::Cells(5));
    run(&mut renderer, 0..1);
    let expected: Vec<_> = (0..48_u16).map(|at| [at % 6 / 2, at / 6 % 4, at / 24, 342].map(f32::from)).collect();
    assert_eq!(unit(&renderer, 5), expected);
}

#[test]
fn primitives_keep_their_numbers_in_slices() {
    let folder = scene(
        "Ortho -1 1 -1 1; Fragment id; Program P; QuadXY 0 1 20 20",
        &[("id", "o = vec4(gl_PrimitiveID / 800., 0, 0, 1)")],
    );
    let [whole, sliced] = [SliceSize::Whole, SliceSize::Cells(3)].map(|slices| {
        let mut renderer = paced(&folder, [64, 64], slices);
        run(&mut renderer, 0..1);
        floats(renderer.screen())
    });
    assert!(whole == sliced && whole.iter().any(|texel| texel[0] > 0.9));
}

#[test]
fn a_coarse_frame_keeps_the_look_and_every_texel_that_is_counted_on() {
    let script = "Texture2D 4 window; Texture2D 5 window format=rgba32f; Texture2D 6 window; \
        RenderToTexture 4; Fragment place; Program Place; FullscreenQuad; \
        RenderToTexture 5; Fragment count; Program Count t 5; FullscreenQuad; \
        RenderToTexture 6; Fragment pattern; Program Pattern; FullscreenQuad; \
        RenderToTexture; Fragment fetch; Program Fetch t 6; FullscreenQuad; Fragment show; Program Show t 4; FullscreenQuad";
    let shaders = [
        ("place", "o = vec4(gl_FragCoord.xy / 255., 0, 1)"),
        ("fetch", "o = texelFetch(t, p, 0)"),
        COUNT,
        PATTERN,
        SHOW,
    ];
    let mut renderer = scene(script, &shaders).renderer([64, 32]);
    run(&mut renderer, 0..1);
    renderer.resize(Output { density: 0.25, ..Output::plain([64, 32]) }).unwrap();
    run(&mut renderer, 1..2);
    assert_eq!([0, 1, 2, 3].map(|id| renderer.texture(id).sides()), [[16, 8], [16, 8], [64, 32], [64, 32]]);
    assert_eq!((pixel(&renderer, 10, 3), unit(&renderer, 5)[0][0]), ([42, 14, 0], 2.0));
}

#[test]
fn multisampling_shades_an_edge_by_its_coverage_across_passes() {
    let script = "Ortho 0 4 0 4; Background 0 0 0; Color 1 0 0; Triangles 1.5 -99 1 1.5 99 1 -99 0 1; \
        RenderToTexture; Color 0 1 0; QuadXY 0 99";
    for (samples, edge) in [(1, None), (4, Some([128, 128, 0]))] {
        let mut renderer = paced(&scene(script, &[]), [4, 4], SliceSize::Cells(1));
        renderer.resize(Output { samples, ..Output::plain([4, 4]) }).unwrap();
        run(&mut renderer, 0..1);
        let [left, middle, right] = [0, 1, 2].map(|x| pixel(&renderer, x, 1));
        assert_eq!([left, right], [[255, 0, 0], [0, 255, 0]]);
        match edge {
            Some(edge) => {
                assert!(middle.iter().zip(edge).all(|(found, wanted)| found.abs_diff(wanted) <= 1), "{middle:?}")
            }
            None => assert!(middle == left || middle == right),
        }
    }
}

#[test]
fn a_target_of_points_keeps_every_texel() {
    for (shape, can_coarsen) in [("PointCloud", false), ("Sphere", true)] {
        let plan = scene(&format!("Texture2D 5 window; RenderToTexture 5; Clear; {shape}"), &[]).plan();
        assert_eq!(plan.textures[plan.texture_on("5").unwrap()].can_coarsen, can_coarsen, "{shape}");
    }
}
