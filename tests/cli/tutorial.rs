//! Follows `docs/tutorial.md`.

use crate::{BACKGROUND, Project, center};

/// Each block that is labelled with a file name is saved, and the scene is rendered whenever its script is.
#[test]
fn every_step_runs_with_no_warning_and_changes_the_picture() {
    let (project, mut pictures) = (Project::new(&[]), Vec::new());
    for block in include_str!("../../docs/tutorial.md").split("```").skip(1).step_by(2) {
        let (label, text) = block.split_once('\n').unwrap();
        let Some((_, name)) = label.split_once(' ') else { continue };
        project.write(name, text);
        if name.ends_with(".glib") {
            project.succeeds(&format!("check --strict {name}"));
            let picture = project.render(&format!("{name} --size 64x64"));
            assert!(center(&picture) != BACKGROUND && !pictures.contains(&picture), "{text}");
            pictures.push(picture);
        }
    }
    assert_eq!(pictures.len(), 4);
}
