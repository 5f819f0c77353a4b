use super::*;
use crate::testing::Folder;
use std::fs;

const SCRIPT: &str = "Fragment shaders/a.frag\nProgram P\nFullscreenQuad";

fn shader(number: u32) -> String {
    format!("void main() {{ gl_FragColor = vec4({number}); }}")
}

fn shows(update: &Update, number: u32) -> bool {
    update.loaded.plan.as_ref().is_some_and(|plan| plan.programs[0].0.shaders[1].source.text == shader(number))
}

struct Watched {
    _live: Live,
    updates: Receiver<Update>,
}

impl Watched {
    fn new(folder: &Folder, poll: bool) -> Self {
        let (sender, updates) = channel();
        let live = Live::start(Watching::new(poll), move |update| drop(sender.send(update)));
        live.open(folder.path("s.glib"), Default::default());
        updates.recv().unwrap();
        Self { _live: live, updates }
    }

    #[track_caller]
    fn awaits(&self, number: u32) {
        let mut updates = std::iter::from_fn(|| self.updates.recv_timeout(Duration::from_secs(20)).ok());
        assert!(
            updates.any(|update| !update.loaded.report.has_errors() && shows(&update, number)),
            "save {number} was lost"
        );
    }
}

#[test]
fn every_way_of_saving_is_seen() {
    for poll in [false, true] {
        let folder = Folder::new(&[("s.glib", SCRIPT), ("shaders/a.frag", &shader(0))]);
        let (watched, path) = (Watched::new(&folder, poll), folder.path("shaders/a.frag"));
        fs::write(&path, shader(1)).unwrap();
        watched.awaits(1);
        folder.write("shaders/a.tmp", shader(2));
        fs::rename(folder.path("shaders/a.tmp"), &path).unwrap();
        watched.awaits(2);
        fs::remove_file(&path).unwrap();
        fs::write(&path, shader(3)).unwrap();
        watched.awaits(3);
        for number in [4, 5] {
            fs::remove_dir_all(folder.path("shaders")).unwrap();
            folder.write("shaders/a.frag", shader(number));
            watched.awaits(number);
        }
    }
}

#[test]
fn the_last_of_two_quick_saves_wins() {
    let folder = Folder::new(&[("s.glib", SCRIPT), ("shaders/a.frag", &shader(0))]);
    let watched = Watched::new(&folder, false);
    for round in 100..160 {
        folder.write("shaders/a.frag", shader(999));
        std::thread::sleep(Duration::from_micros(u64::from(round % 20) * 500));
        folder.write("shaders/a.frag", shader(round));
        watched.awaits(round);
    }
}

#[cfg(unix)]
#[test]
fn symlinks_are_followed_and_may_be_pointed_elsewhere() {
    let folder = Folder::new(&[
        ("s.glib", SCRIPT),
        ("one/x.frag", &shader(0)),
        ("two/y.frag", &shader(2)),
        ("shaders/other", ""),
    ]);
    let link = |target: &str| std::os::unix::fs::symlink(target, folder.path("shaders/a.frag")).unwrap();
    link("../one/x.frag");
    let watched = Watched::new(&folder, false);
    folder.write("one/x.frag", shader(1));
    watched.awaits(1);
    fs::remove_file(folder.path("shaders/a.frag")).unwrap();
    link("../two/y.frag");
    watched.awaits(2);
    folder.write("two/y.frag", shader(3));
    watched.awaits(3);
}

#[test]
fn a_scene_whose_files_do_not_exist_yet_is_waited_for() {
    let folder = Folder::new(&[]);
    let watched = Watched::new(&folder, false);
    folder.write("s.glib", SCRIPT);
    assert!(watched.updates.recv().unwrap().loaded.report.has_errors());
    folder.write("Shaders/A.frag", shader(1));
    watched.awaits(1);
}

#[test]
fn a_save_that_changes_nothing_is_no_update() {
    let folder = Folder::new(&[("s.glib", SCRIPT), ("shaders/a.frag", &shader(0))]);
    let watched = Watched::new(&folder, false);
    folder.write("copy", SCRIPT);
    fs::rename(folder.path("copy"), folder.path("s.glib")).unwrap();
    assert!(watched.updates.recv_timeout(Duration::from_millis(300)).is_err());
}
