//! The editor, and never losing what was typed in it.

use super::*;

fn green(amount: &str) -> String {
    TINT.replace("float(uOn) * .2", amount)
}

fn editing() -> Window {
    let mut window = Window::tinted();
    window.click("Editor");
    window.click("a.frag tab");
    window
}

#[test]
fn the_picture_follows_typing_and_undo_and_only_saving_touches_the_file() {
    let mut window = editing();
    window.fill("Source text", &green(".4"));
    window.awaits([51, 102, 0]);
    assert_eq!((window.folder.read("a.frag"), window.state().title()), (TINT.into(), "*s.glib - glibpad".into()));
    window.command(Key::Z);
    window.awaits([51, 0, 0]);
    window.fill("Source text", &green(".8"));
    window.command(Key::S);
    assert_eq!((window.folder.read("a.frag"), window.state().title()), (green(".8"), "s.glib - glibpad".into()));
    window.awaits([51, 204, 0]);
}

#[cfg(unix)]
#[test]
fn saving_keeps_encoding_line_ends_permissions_and_symlinks() {
    use std::os::unix::fs::PermissionsExt;
    let stored = |text: &str| [b"// caf\xe9\r\n", text.replace('\n', "\r\n").as_bytes()].concat();
    let folder = Folder::new(&[("s.glib", SCRIPT)]);
    folder.write("real/x.frag", stored(TINT));
    std::fs::set_permissions(folder.path("real/x.frag"), std::fs::Permissions::from_mode(0o640)).unwrap();
    std::os::unix::fs::symlink("real/x.frag", folder.path("a.frag")).unwrap();
    let mut window = Window::in_folder(folder);
    window.click("Editor");
    window.click("a.frag tab");
    window.fill("Source text", &format!("// \u{3a9}\n{TINT}"));
    window.command(Key::S);
    assert!(window.shows("Windows-1252") && window.state().documents.has_unsaved());
    window.fill("Source text", &format!("// caf\u{e9}\n{}", green("1.")));
    window.command(Key::S);
    let real = window.folder.path("real/x.frag");
    assert_eq!(
        (std::fs::read(&real).unwrap(), real.metadata().unwrap().permissions().mode() & 0o777),
        (stored(&green("1.")), 0o640)
    );
    assert!(window.folder.path("a.frag").is_symlink());
}

#[test]
fn an_error_leads_to_its_marked_line_and_goes_when_fixed() {
    let mut window = Window::tinted();
    window.folder.write("a.frag", green("oops"));
    window.until("the error", |window| window.shows("oops is not declared"));
    assert_eq!(window.color(), [51, 0, 0]);
    window.click("a.frag:2:41");
    assert!(window.shows("Problem on line 2"));
    window.harness.event(egui::Event::Text("1.; float ".into()));
    window.settle();
    assert_eq!(window.text(), green("1.; float oops"));
    window.fill("Source text", &green("1."));
    window.awaits([51, 255, 0]);
    assert!(!window.shows("not declared") && !window.shows("Problem on line"));
}

#[test]
fn a_change_on_disk_is_taken_in_when_clean_and_asked_about_when_not() {
    let mut window = editing();
    window.folder.write("a.frag", green(".2"));
    window.awaits([51, 51, 0]);
    assert_eq!(window.text(), green(".2"));
    for (choice, on_disk, kept) in [("Keep mine", ".6", ".4"), ("Take the disk's", ".8", ".8")] {
        window.fill("Source text", &green(".4"));
        window.awaits([51, 102, 0]);
        window.folder.write("a.frag", green(on_disk));
        window.until("the question", |window| window.shows("a.frag changed on disk"));
        window.click(choice);
        assert_eq!((window.text(), window.folder.read("a.frag")), (green(kept), green(on_disk)));
    }
    window.awaits([51, 204, 0]);
}

#[test]
fn closing_with_unsaved_text_asks() {
    for (choice, quits, on_disk) in
        [("Cancel", false, TINT.into()), ("Discard", true, TINT.into()), ("Save", true, green("1."))]
    {
        let mut window = editing();
        window.fill("Source text", &green("1."));
        window.command(Key::Q);
        assert!(window.shows("unsaved text in a.frag") && window.app().exit.is_none());
        window.click(choice);
        assert_eq!((window.app().exit.is_some(), window.folder.read("a.frag")), (quits, on_disk));
    }
}

#[test]
fn a_lost_context_is_a_message_and_unsaved_text_is_rescued() {
    let mut window = editing();
    window.fill("Source text", "precious");
    window.app().stage.orders.send(Order::LoseContext);
    window.wait_for("the end", |window| {
        matches!(&window.app().exit, Some(crate::app::controller::Exit::Failed(cause)) if cause.contains("driver was reset"))
    });
    let line = window.app_mut().put_away().remove(0);
    let draft = line.split(" is in ").nth(1).unwrap().split(", and").next().unwrap();
    assert_eq!(
        (std::fs::read_to_string(draft).unwrap(), window.folder.read("a.frag")),
        ("precious".into(), TINT.into())
    );
}

#[test]
fn text_that_a_crash_left_unsaved_is_offered_until_it_is_dealt_with() {
    let mut window = editing();
    window.fill("Source text", &green("1."));
    window.awaits([51, 255, 0]);
    let mut window = window.reopen();
    window.click("Restore it");
    window.awaits([51, 255, 0]);
    window.command(Key::Q);
    window.click("Discard");
    assert!(!window.reopen().shows("from last time"));
}

#[test]
fn files_that_are_missing_or_deleted_have_tabs_that_saving_creates() {
    let mut window = Window::open(&[]);
    window.click("Editor");
    assert!(window.shows("There is no file s.glib"));
    window.fill("Source text", SCRIPT);
    window.until("the shader's tab", |window| window.shows("a.frag tab"));
    window.click("a.frag tab");
    window.harness.event(egui::Event::Text(TINT.into()));
    window.awaits([51, 0, 0]);
    window.command(Key::S);
    std::fs::remove_file(window.folder.path("a.frag")).unwrap();
    window.until("the deletion", |window| window.shows("There is no file a.frag"));
    window.command(Key::S);
    assert_eq!(["s.glib", "a.frag"].map(|name| window.folder.read(name)), [SCRIPT, TINT]);
}

#[test]
fn enter_keeps_the_indentation() {
    let mut window = editing();
    window.fill("Source text", "a\n\t  b");
    window.press(Key::Enter);
    assert_eq!(window.text(), "a\n\t  b\n\t  ");
}

#[test]
fn editing_a_bundled_scene_offers_a_copy() {
    let mut window = editing();
    window.ask(Action::Open(crate::source::bundled::path("hello").unwrap()));
    window.until("the scene", |window| window.shows("hello.glib tab"));
    let edited = format!("{}Background 1 0 0\n", window.text());
    window.fill("Source text", &edited);
    window.awaits([255, 0, 0]);
    window.click("Copy to a folder…");
    window.enter("Folder", &window.folder.path("mine").display().to_string());
    window.awaits([255, 0, 0]);
    assert_eq!(
        (window.folder.read("mine/mine.glib"), window.state().title()),
        (edited.replace("../shaders/", ""), "mine.glib - glibpad".into())
    );
}
