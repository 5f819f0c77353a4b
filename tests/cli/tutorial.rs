//! Follows `docs/tutorial.md`.

use crate::{BACKGROUND, Project, center};

/// The blocks that are labelled with a file name, in order.
fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    include_str!("../../docs/tutorial.md").split("```").skip(1).step_by(2).filter_map(|block| {
        let (label, text) = block.split_once('\n')?;
        Some((label.split_once(' ')?.1, text))
    })
}

/// The scene is rendered whenever its script is saved.
#[test]
fn every_step_runs_with_no_warning_and_changes_the_picture() {
    let (project, mut pictures) = (Project::new(&[]), Vec::new());
    for (name, text) in files() {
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

#[test]
fn the_fault_is_where_it_says() {
    let project = Project::new(&[]);
    for (name, text) in files() {
        project.write(name, text);
    }
    let traced = project.succeeds("trace glass.glib --size 256x256 --pass Bands --at 170,76").stdout;
    assert!(String::from_utf8(traced).unwrap().contains("the first NaN is made at bands.frag:10"));
}
