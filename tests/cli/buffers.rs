//! Storage buffers, atomic counters, uniform blocks, and draws of many instances or of no mesh.

use crate::{BACKGROUND, Project, center, rgb};

const BLOCK: &str = "#version 430\nstruct Item { vec3 place; uint count; };\nlayout(std430) buffer Items { float gain; Item items[]; };\n";

fn simulation(declaration: &str) -> Project {
    let step = format!(
        "{BLOCK}layout(local_size_x = 1) in; uniform atomic_uint uSteps;\n\
        void main() {{ items[gl_GlobalInvocationID.x].place.x += gain; atomicCounterIncrement(uSteps); }}"
    );
    let show = format!(
        "{BLOCK}uniform atomic_uint uSteps; out vec4 c;\n\
        void main() {{ c = vec4(items[1].place.x, items[1].count + items.length(), atomicCounter(uSteps), 255) / 255.; }}"
    );
    let script = format!(
        "{declaration}; Compute step.comp; Program Step; Dispatch 2; Fragment show.frag; Program Show; FullscreenQuad"
    );
    Project::script(
        &script,
        &[("step.comp", &step), ("show.frag", &show), ("items.csv", "gain\r\n3\r\n0,0,0,0\r\n10;0;0;70 # last\r\n")],
    )
}

#[test]
fn buffers_and_counters_start_from_a_file_and_persist() {
    let project = simulation("StorageBuffer Items items.csv");
    assert_eq!(center(&project.render("s.glib --size 4x4 --frame 4")), [25, 72, 10]);
    assert_eq!(center(&project.render("s.glib --size 64x64 --frame 4 --tile 16")), [25, 72, 10]);
    assert_eq!(project.says("check s.glib"), "");
    project.assert_converts("s.glib", "--size 4x4 --frame 4");
    let reset = simulation("StorageBuffer Items 5 items.csv; StorageBuffer uSteps; ResetBuffer uSteps");
    assert_eq!(center(&reset.render("s.glib --size 4x4 --frame 4")), [25, 75, 2]);
}

#[test]
fn any_other_file_is_the_bytes_themselves() {
    let project = simulation("StorageBuffer Items 2 items.bin");
    project.write("items.bin", 7_f32.to_ne_bytes());
    assert_eq!(center(&project.render("s.glib --size 4x4 --frame 1")), [14, 2, 4]);
}

#[test]
fn a_buffer_says_what_it_lacks() {
    simulation("Color 1").fails("check s.glib", 1, "nothing says how long `items` is");
    simulation("StorageBuffer Items 999999999").fails("check s.glib", 1, "the limit is 1024 MiB");
    let project = simulation("StorageBuffer Items items.csv");
    project.write("items.csv", "1\n2 x\n");
    project.fails("check s.glib", 1, "line 2 has `x`");
    let old = Project::script(
        "StorageBuffer Items 1; Fragment a.frag; Program P; FullscreenQuad",
        &[("a.frag", &format!("{BLOCK}out vec4 c; void main() {{ c = vec4(gain); }}"))],
    );
    old.on_gl("3.3").fails("check s.glib", 1, "a storage buffer needs OpenGL 4.3");
}

#[test]
fn a_uniform_block_is_fed_like_other_uniforms_on_any_driver() {
    let shader = "#version 330\nlayout(std140) uniform Look {\nfloat uGain; // <0 .2 1>\nfloat uTime; };\nuniform Light { vec3 color; } light;\n\
        out vec4 c; void main() { c = vec4(uGain, uTime, light.color.b, 1); }";
    let project =
        Project::script("Fragment a.frag; Program P light.color {0 0 .6}; FullscreenQuad", &[("a.frag", shader)])
            .on_gl("3.3");
    assert_eq!(center(&project.render("s.glib --size 4x4 --frame 24")), [51, 102, 153]);
    assert_eq!(center(&project.render("s.glib --size 4x4 --set uGain=1 --set light.color=0,0,0")), [255, 0, 0]);
}

#[test]
fn instances_and_vertices_with_no_mesh_are_numbered_however_they_are_sliced() {
    let vertex = "#version 330\nout vec3 v; void main() { v = vec3(gl_VertexID, gl_InstanceID, 0); gl_Position = vec4((v.xy + .5) / 4. - 1., 0, 1); }";
    let files = [("a.vert", vertex), ("a.frag", "in vec3 v; void main() { gl_FragColor = vec4(v / 255., 1); }")];
    let mut project =
        Project::script("Vertex a.vert; Fragment a.frag; Program P; Instances 7; DrawArrays points 5", &files)
            .on_gl("3.3");
    let image = project.render("s.glib --size 8x8");
    for (x, y) in (0..8).flat_map(|x| (0..8).map(move |y| (x, y))) {
        assert_eq!(rgb(&image, x.into(), (7 - y).into()), if x < 5 && y < 7 { [x, y, 0] } else { BACKGROUND });
    }
    project.environment.push(("GLIBPAD_SLICE_CELLS", "1".into()));
    assert!(project.render("s.glib --size 8x8") == image);
}

#[test]
fn every_tile_sees_a_buffer_as_it_was_before_a_later_pass_changed_it() {
    let block = "#version 430\nlayout(std430) buffer Tally { float count; };\n";
    let add = format!("{block}layout(local_size_x = 1) in; void main() {{ count += 1.; }}");
    let show = format!("{block}out vec4 c; void main() {{ c = vec4(count / 255., 0, 0, 1); }}");
    let script = "StorageBuffer Tally; ResetBuffer Tally; Compute add.comp; Program Before; Dispatch 1; \
        Fragment show.frag; Program Show; FullscreenQuad; Compute add.comp; Program After; Dispatch 1";
    let project = Project::script(script, &[("add.comp", &add), ("show.frag", &show)]);
    assert!(project.render("s.glib --size 32x32 --tile 16").pixels().all(|pixel| pixel.0[0] == 1));
}
