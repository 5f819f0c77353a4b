//! Slips in scripts, and what is never set.

use crate::{Project, center};

const LEVEL: &str = "uniform float uA, uB; void main() { gl_FragColor = vec4(uA, uB, 0, 1); }";
const TINT: &str = "uniform vec3 uTint; void main() { gl_FragColor = vec4(uTint, 1); }";

fn project(shader: &str, uniforms: &str) -> Project {
    Project::script(&format!("Fragment a.frag; Program P {uniforms}; FullscreenQuad"), &[("a.frag", shader)])
}

/// The colour, and what was said on the way to it.
fn outcome(project: &Project, flags: &str) -> ([u8; 3], String) {
    let output = project.succeeds(format!("render s.glib --size 8x8 -o a.png {flags}").trim_end());
    (center(&project.image("a.png")), String::from_utf8_lossy(&output.stderr).into_owned())
}

#[test]
fn a_slip_with_one_sensible_reading_warns_and_carries_on() {
    for (shader, uniforms, warning) in [
        (LEVEL, "uA <0. .4 1.) uB <0. .2 1.>", "closes with `)`, and is read as `< … >`"),
        (LEVEL, "uA <0 .4 1} uB .2", "is read as `< … >`"),
        (LEVEL, "uA {0 .4 1> uB .2", "is read as `< … >`"),
        (TINT, "uTint <.4 .2 0}", "is read as `{ … }`"),
        (TINT, "uTint [.4 .2 0)", "is read as `[ … ]`"),
        (LEVEL, "uA <0. 0,4 1.> uB <0. .2 1.>", "`0,4` has a decimal comma, and is read as 0.4"),
        (LEVEL, "uA <0,0 0,4 1,0> uB 0,2", "is read as 0.2"),
        (LEVEL, "uA <0, 0,4, 1> uB [0,2]", "is read as 0.4"),
        (TINT, "uTint {0,4 0,2 0}", "is read as 0.2"),
        (TINT, "uTint {0,4 .2 0}", "is read as 0.4"),
        (TINT, "uTint 0,4 .2 0", "is read as 0.4"),
    ] {
        let (color, said) = outcome(&project(shader, uniforms), "");
        assert!(color == [102, 51, 0] && said.contains(warning), "{uniforms}: {color:?}\n{said}");
    }
}

#[test]
fn commands_forgive_the_same_slips() {
    for (line, warning) in [
        ("Color 0,4 0,2 0", "is read as 0.4"),
        ("Color .4 0,2 0", "is read as 0.2"),
        ("Color .4 .2 0; Scale 0,5", "is read as 0.5"),
        ("Color [.4 .2 0)", "closes with `)`"),
    ] {
        let (color, said) = outcome(&Project::script(&format!("{line}; Ortho -1 1 -1 1; QuadXY"), &[]), "");
        assert!(color == [102, 51, 0] && said.contains(warning), "{line}: {color:?}\n{said}");
    }
}

#[test]
fn commas_between_numbers_stay_separators_and_a_doubtful_one_is_named() {
    assert_eq!(outcome(&project(TINT, "uTint {1,0,1}"), ""), ([255, 0, 255], String::new()));
    assert_eq!(outcome(&project(LEVEL, "uA <0,1,2> uB <0, 0,1>"), ""), ([255, 0, 0], String::new()));
    assert_eq!(outcome(&Project::script("Sphere 1 50,50", &[]), "").1, "");
    assert!(outcome(&Project::script("Translate 0,5; Sphere", &[]), "").1.contains("`0,5` is read as two numbers"));
    assert!(outcome(&Project::script("Scale 1,5; Sphere", &[]), "").1.contains("`1,5` is read as two numbers"));
    assert!(outcome(&project(TINT, "uTint {1,0,5,0}"), "").1.contains("a decimal comma is the likely cause"));
    assert!(outcome(&project(LEVEL, "uA (0 .5 1) uB 0"), "").1.contains("round brackets do not make a value"));
    project(LEVEL, "uA <0 .5 1 uB 0").fails("check s.glib", 1, "after its 3 items");
    project(LEVEL, "uA <0,0,5,1> uB 0").fails("check s.glib", 1, "more than one of its commas");
    project(LEVEL, "uA <0 1) uB 0").fails("check s.glib", 1, "it also closes with `)`");
}

#[test]
fn a_uniform_that_nothing_sets_gets_a_warning_with_a_hint() {
    let shader = "uniform vec2 screenSize;\nvoid main() { gl_FragColor = vec4(gl_FragCoord.xy / screenSize, 0, 1); }";
    let project = project(shader, "");
    let said = outcome(&project, "").1;
    assert!(
        ["nothing sets `screenSize`", "a.frag:1:14", "call it `uResolution`"].iter().all(|words| said.contains(words))
    );
    project.fails("check --strict a.frag", 1, "nothing sets");
    assert_eq!(outcome(&project, "--set screenSize=9,9").1, "");
    assert_eq!(outcome(&project, "--frames 0..1 --sweep screenSize=9,9..1,1").1, "");
    let mut scene = glibpad::Scene::open(project.path("s.glib")).unwrap();
    assert_eq!(scene.warnings().len(), 1);
    scene.set("screenSize", &[9.0, 9.0]).unwrap();
    assert_eq!(scene.warnings().len(), 0);
}

#[test]
fn where_zero_is_plainly_meant_nothing_is_said() {
    let shader = "uniform float uGiven, uUnused, uStart = 0., uList[3], uTime; uniform bool uDebug; uniform float uShown; // <0 0 1>\n\
        void main() { gl_FragColor = vec4(uGiven + uStart + uList[2] + uTime + uShown, uDebug, 0, 1); }";
    assert_eq!(outcome(&project(shader, "uGiven 0 uList[1] 1"), "").1, "");
}
