//! Nothing accumulates over a long day of editing.

#![cfg(target_os = "linux")]

use super::*;
use crate::app::action::SceneAction;

const RELOADS: u32 = 2000;
const ALONE: &str = "GLIBPAD_SOAK_ALONE";

/// Threads, file handles, and resident memory in KiB.
fn process_usage() -> (usize, usize, u64) {
    let count = |name: &str| std::fs::read_dir(format!("/proc/self/{name}")).unwrap().count();
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    (
        count("task"),
        count("fd"),
        status.split("VmRSS:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap(),
    )
}

#[test]
fn two_thousand_reloads_leave_objects_threads_handles_and_memory_flat() {
    // Other tests' threads and memory would be counted, so it runs again in a process of its own.
    if std::env::var_os(ALONE).is_none() {
        let mut command = std::process::Command::new(std::env::current_exe().unwrap());
        let output = command
            .args(["two_thousand_reloads", "--nocapture"])
            .env(ALONE, "1")
            .env("MESA_SHADER_CACHE_DISABLE", "true")
            // Most of the time would go on optimising shaders that are drawn once.
            .env("GALLIVM_PERF", "nopt")
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        return assert!(
            output.status.success() && said.contains("after 2000"),
            "{}",
            &said[said.ceil_char_boundary(said.len().saturating_sub(1500))..]
        );
    }
    let script = |side: u32| {
        format!(
            "Texture2D 5 {side} 64\nTexture2D 6 window\nRenderToTexture 6\nSphere 1 {side} 8\nRenderToTexture 5\nFragment lib/a.frag\nProgram P t 5\nFullscreenQuad\nRenderToTexture\nFullscreenQuad"
        )
    };
    let shader = |round: u32| {
        format!(
            "uniform sampler2D t; void main() {{ gl_FragColor = vec4({}. / 255., texture2D(t, vec2(0)).g * {round}., 0, 1); }}",
            round % 256
        )
    };
    let (gpu, folder) = (gpu(), Folder::new(&[("s.glib", &script(8)), ("lib/a.frag", &shader(0))]));
    let slices = Pace::beside_a_window(&gpu).size;
    // The usual wait before each error is shown would be a third of the test.
    let watching = Watching { polls: false, mid_save: Duration::from_millis(20) };
    let mut app =
        start(&egui::Context::default(), folder.path("s.glib"), folder.path("settings.json"), slices, watching);
    app.state.settings.passes = true;
    let await_load = |app: &mut App, round: u32| {
        let before = app.state.scene.loads;
        app.apply_all(vec![SceneAction::Resize([100 + round % 50, 100]).into()]);
        eventually("a load", || {
            app.attend();
            app.state.scene.loads > before
        });
        app.stage.orders.send(Order::Seen);
        settle_stage(app);
        app.attend();
    };
    await_load(&mut app, 0);
    let mut samples = Vec::new();
    for round in 1..=RELOADS {
        match round % 20 {
            3 => std::fs::remove_dir_all(folder.path("lib")).unwrap(),
            7 | 12 | 17 => folder.write("lib/a.frag", format!("broken {round}")),
            1 | 6 | 11 => folder.write("s.glib", script(8 + round % 97)),
            _ => folder.write("lib/a.frag", shader(round)),
        }
        await_load(&mut app, round);
        if round == RELOADS / 4 || round == RELOADS {
            let scene = &app.state.scene;
            let picture = Borrower::new(&gpu).open(&scene.shot.as_ref().unwrap().screen).unwrap().read(false);
            assert_eq!((picture.bytes()[0], scene.report.has_errors()), (round as u8, false));
            samples.push((gpu.count_objects(), process_usage()));
            eprintln!("after {round}: {:?}", samples.last());
        }
    }
    assert!(app.stage.stop(Duration::from_secs(60)));
    let [(objects, (threads, handles, memory)), (later_objects, (later_threads, later_handles, later_memory))] =
        samples[..]
    else {
        unreachable!()
    };
    // A few spare pictures come and go with the threads' timing.
    assert!(later_objects <= objects + 4, "{objects} objects grew to {later_objects}");
    assert_eq!((later_threads, later_handles), (threads, handles));
    assert!(later_memory < memory + 16 * 1024, "{memory} KiB grew to {later_memory}");
}
