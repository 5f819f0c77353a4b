use super::*;
use crate::testing::seeded;
use proptest::prelude::*;

/// `|` is the caret, and `^` the other end of the selection.
fn text(marked: &str) -> Text {
    let mut text = Text::new(false);
    text.set(&marked.replace(['|', '^'], ""));
    let place = |mark: char, other: char| marked.replace(other, "").find(mark);
    let caret = place('|', '^').unwrap_or(0);
    text.select(Selection { anchor: place('^', '|').unwrap_or(caret), caret });
    text
}

fn marked(text: &Text) -> String {
    let Selection { anchor, caret } = text.selection();
    let mut marks = vec![(caret, '|')];
    marks.extend((anchor != caret).then_some((anchor, '^')));
    marks.sort();
    let mut string = text.to_string();
    marks.into_iter().rev().for_each(|(at, mark)| string.insert(at, mark));
    string
}

#[track_caller]
fn check(before: &str, edits: &[Edit], after: &str) {
    let mut text = text(before);
    edits.iter().for_each(|edit| text.apply(edit.clone()));
    assert_eq!(marked(&text), after);
}

fn typed(keys: &str) -> Vec<Edit> {
    keys.chars().map(|key| if key == '\n' { Edit::NewLine } else { Edit::Type(key.into()) }).collect()
}

fn go(motion: Motion) -> Edit {
    Edit::Move { motion, extends: false }
}

#[test]
fn blocks_indent_and_close_themselves_in_the_texts_own_way() {
    check("|", &typed("f() {\nif (a) {\nb;\n}\n}"), "f() {\n    if (a) {\n        b;\n    }\n}|");
    check("a {\n\tb {|}", &[Edit::NewLine], "a {\n\tb {\n\t\t|\n\t}");
    check("a {\n  b\n    |c", &[Edit::Delete(Motion::Left)], "a {\n  b\n  |c");
    check("a|b", &[Edit::Indent], "a   |b");
}

#[test]
fn a_selection_is_indented_and_commented_by_whole_lines() {
    check("a^a\n\nb\n|c", &[Edit::Indent], "^    aa\n\n    b|\nc");
    check("  ^a\n\tb\n      c|", &[Edit::Outdent], "^a\nb\n    c|");
    check("  ^a\n\n    // b|", &[Edit::ToggleComment], "^  // a\n\n  //   // b|");
    check("  // a|b", &[Edit::ToggleComment], "  a|b");
}

#[test]
fn the_caret_moves_by_characters_words_and_columns() {
    check("é|é", &[go(Motion::Left), go(Motion::Right), go(Motion::Right)], "éé|");
    check("|one  += two", &[go(Motion::WordRight), go(Motion::WordRight)], "one  +=| two");
    check("abcde|f\nx\n\tyz", &[go(Motion::Lines(1)), go(Motion::Lines(1))], "abcdef\nx\n\ty|z");
    check("  ab|", &[go(Motion::LineStart)], "  |ab");
    check("  |ab", &[go(Motion::LineStart)], "|  ab");
}

#[test]
fn undo_takes_back_a_word_at_a_time() {
    check("|", &[typed("one two"), vec![Edit::Undo]].concat(), "one |");
    check("^old|", &[typed("new"), vec![Edit::Undo]].concat(), "^old|");
    check("abc|", &[Edit::Delete(Motion::Left), Edit::Delete(Motion::Left), Edit::Undo, Edit::Redo], "a|");
}

#[test]
fn brackets_in_comments_have_no_partners() {
    assert_eq!(text("f(|a /* ( \n ) */, (b))").brackets, Some([1, 20]));
    assert_eq!(text("// (|)").brackets, None);
}

#[test]
fn search_goes_round_and_replaces_in_one_step() {
    let mut text = text("t = Time * t|; // t");
    let search = Search { wanted: "T".into(), replacement: Some("$1t".into()), whole_words: true, ..Search::default() };
    search.select_from(&mut text, 18);
    assert_eq!(marked(&text), "^t| = Time * t; // t");
    search.replace_one(&mut text);
    assert_eq!(marked(&text), "$1t = Time * ^t|; // t");
    assert_eq!((search.replace_all(&mut text), &*text), (2, "$1t = Time * $1t; // $1t"));
    text.apply(Edit::Undo);
    assert_eq!(&*text, "$1t = Time * t; // t");
}

#[test]
fn a_dragged_number_keeps_its_type_and_never_joins_an_operator() {
    for (before, points, after) in [
        ("a * 0.|5;", 20.0, "a * 0.6;"),
        ("a * -|1.;", 200.0, "a * 0.0;"),
        ("a-.|1f", -40.0, "a- -0.1f"),
        ("i < 1|2;", -18.0, "i < 9;"),
        ("n = 1|u", -60.0, "n = 0u"),
        ("e = 1e-|4;", 2.0, "e = 0.00011;"),
        ("// <0 -|2 4>", 6.0, "// <0 -1 4>"),
    ] {
        let text = text(before);
        let literal = text.literal_at(text.selection().caret).unwrap();
        assert_eq!(with_values(&text, std::slice::from_ref(&literal), &[literal.dragged(points)]), after);
    }
    assert_eq!(
        [text("0x|1F"), text("vec|3"), text("0|17")].map(|text| text.literal_at(text.selection().caret)),
        [None, None, None]
    );
}

#[test]
fn a_literal_becomes_a_uniform_above_its_function() {
    for (before, after) in [
        (
            "float a;\n// Why\nfloat f(vec2 p)\n{\n  const float RING_SIZE = 2|.5;\n}",
            "float a;\nuniform float uRingSize; // <0 2.5 5>\n// Why\nfloat f(vec2 p)\n{\n  float RING_SIZE = uRingSize|;\n}",
        ),
        (
            "#version 330\n#define STEPS 6|4\n",
            "#version 330\nuniform int uSteps; // <0 64 128>\n#define STEPS uSteps|\n",
        ),
        (
            "float uColor;\nvoid f() { g(ve|c3(1, .5, 0.)); }",
            "float uColor;\nuniform vec3 uColor2; // {1 0.5 0}\nvoid f() { g(uColor2|); }",
        ),
    ] {
        let mut text = text(before);
        text.make_uniform().unwrap();
        assert_eq!(marked(&text), after);
    }
}

fn any_edit() -> impl Strategy<Value = Edit> {
    use Motion::*;
    let motion = prop::sample::select(vec![
        Left,
        Right,
        WordLeft,
        WordRight,
        Lines(1),
        Lines(-2),
        LineStart,
        LineEnd,
        Top,
        Bottom,
    ]);
    let plain = vec![Edit::NewLine, Edit::Indent, Edit::Outdent, Edit::ToggleComment, Edit::Undo, Edit::Redo];
    prop_oneof![
        "[a1.é{}( \t/*\u{a0}-]".prop_map(Edit::Type),
        "[aé \r\n/*]{0,6}".prop_map(Edit::Paste),
        motion.clone().prop_map(Edit::Delete),
        (motion, any::<bool>()).prop_map(|(motion, extends)| Edit::Move { motion, extends }),
        (0..40_usize, 0..40_usize).prop_map(|(anchor, caret)| Edit::Select(Selection { anchor, caret })),
        prop::sample::select(plain),
    ]
}

proptest! {
    #![proptest_config(seeded(300))]
    #[test]
    fn any_edits_keep_the_lines_true_and_can_all_be_undone(edits in prop::collection::vec(any_edit(), 0..40)) {
        const START: &str = "void f() {\n  é = vec3(1, 0, .5); /* a\n*/ }";
        let mut edited = text(START);
        for edit in edits {
            edited.apply(edit);
            let lines: Vec<&str> = (0..edited.line_count()).map(|index| &edited[edited.line(index)]).collect();
            prop_assert_eq!(lines.join("\n"), &*edited);
        }
        let _ = edited.make_uniform();
        (0..90).for_each(|_| edited.apply(Edit::Undo));
        prop_assert_eq!(&*edited, START);
    }
}
