use super::*;
use crate::mesh::Shape;
use crate::testing::seeded;
use proptest::prelude::*;

fn parsed(text: &str) -> (Vec<Statement>, Vec<String>) {
    let mut report = Report::default();
    let statements = parse(&Source::new("s.glib", text), &mut report);
    (statements, report.all().iter().map(Diagnostic::one_line).collect())
}

/// The names and values of the first statement, which is a `Program`, and the number of statements.
fn uniforms(text: &str) -> (Vec<(String, Vec<f64>)>, usize) {
    let (statements, _) = parsed(text);
    let Command::Program { uniforms, .. } = &statements[0].command else { panic!("{statements:?}") };
    (
        uniforms.iter().map(|uniform| (uniform.name.text().into(), uniform.setting.value.clone())).collect(),
        statements.len(),
    )
}

fn pairs(pairs: &[(&str, &[f64])]) -> Vec<(String, Vec<f64>)> {
    pairs.iter().map(|(name, value)| ((*name).into(), value.to_vec())).collect()
}

#[test]
fn every_form_of_uniform() {
    let (found, _) = uniforms(
        "Program P a 5 b [1 2 3] c<0 .5 1> d <true> e <0> f {1, .5, 0} g <1 10 1000 log> h <Off *Sobel> i 1 2",
    );
    let expected: [(&str, &[f64]); 9] = [
        ("a", &[5.0]),
        ("b", &[1.0, 2.0, 3.0]),
        ("c", &[0.5]),
        ("d", &[1.0]),
        ("e", &[0.0]),
        ("f", &[1.0, 0.5, 0.0]),
        ("g", &[10.0]),
        ("h", &[1.0]),
        ("i", &[1.0, 2.0]),
    ];
    assert_eq!(found, pairs(&expected));
}

#[test]
fn continuations() {
    let both = (pairs(&[("a", &[1.0]), ("b", &[2.0])]), 2);
    for text in [
        "Program P \\\n a 1 \\\n b 2\nTeapot",
        "Program P\\\na 1\\  \t\nb 2\\\n\nTeapot",
        "Program P a 1 \\ # why\n  # c 3 \\\n // d 4\n b 2\nTeapot",
        "Program P\n  a 1\n  b <0 2 3>\nTeapot \\",
    ] {
        assert_eq!(uniforms(text), both, "{text}");
    }
    assert_eq!(
        uniforms("Program P \\\n Scale <0 1 2> \\\n Timer 10\nScale 2"),
        (pairs(&[("Scale", &[1.0]), ("Timer", &[10.0])]), 2)
    );
}

#[test]
fn numbers_as_people_write_them() {
    for (written, value) in
        [("1", 1.0), ("1.", 1.0), (".5", 0.5), ("-.2", -0.2), ("+1e-3", 0.001), ("1.f", 1.0), ("0.05.", 0.05)]
    {
        assert_eq!(uniforms(&format!("Program P a {written}")).0[0].1, [value]);
    }
    assert_eq!(uniforms("Program P a <0.3. 20.>").0[0].1, [3.0]);
}

#[test]
fn missing_numbers_take_their_defaults() {
    let (statements, problems) = parsed("sphere [2]\nQUADXY z 3");
    assert!(matches!(
        statements[0].command,
        Command::Shape { shape: Shape::Sphere { radius: 2.0, slices: 60, stacks: 60 }, .. }
    ));
    assert!(matches!(statements[1].command, Command::Shape { shape: Shape::Quad { offset: 0.0, size: 3.0, .. }, .. }));
    assert_eq!(problems.len(), 1);
}

#[test]
fn file_names() {
    for (written, name) in [
        (r"..\models\a.obj", r"..\models\a.obj"),
        ("\"a #1.obj\"", "a #1.obj"),
        ("my model.obj # x", "my model.obj"),
        ("2.obj", "2.obj"),
    ] {
        let (statements, problems) = parsed(&format!("Obj {written}"));
        assert!(matches!(&statements[0].command, Command::Model { file, .. } if file.name == name), "{statements:?}");
        assert_eq!(problems, [""; 0]);
    }
}

#[test]
fn one_run_reports_every_mistake_with_its_place_and_cause() {
    let script = "Spehre 1\nSphere big\nTexture2D 5 8 8 fromat=r8\nTexture2D 5 99999 8\nProgram P a <0,1 0,5     > b <0 1 2\nTranslate 1 2 3 4\nEnable blnd";
    let expected = [
        "s.glib:1:1: error: unknown command `Spehre` (did you mean `Sphere`?)",
        "s.glib:2:8: error: expected a number, found `big`",
        "s.glib:3:17: error: `fromat` is not an option of this command (did you mean `format`?)",
        "s.glib:4:13: error: expected a width from 1 to 16384, found `99999`, which is past the limit",
        "s.glib:5:13: error: a slider needs 3 numbers, `<min value max>`, and this has 4 (a decimal comma is the likely cause",
        "s.glib:5:30: error: this value has no closing `>`",
        "s.glib:6:17: warning: `Translate` has more arguments than it takes",
        "s.glib:7:8: error: `blnd` is not a feature (did you mean `blend`?)",
    ];
    let (_, problems) = parsed(script);
    assert_eq!(problems.len(), expected.len(), "{problems:#?}");
    problems.iter().zip(expected).for_each(|(found, expected)| assert!(found.starts_with(expected), "{found}"));
}

/// With `BLESS=1` it rewrites the files instead.
#[test]
fn the_reference_and_the_editor_grammar_list_every_command() {
    let row = |spec: &super::Spec| {
        let names: Vec<String> = spec.names().map(|name| format!("`{name}`")).collect();
        let parameters = if spec.parameters.is_empty() {
            String::new()
        } else {
            format!("`{}`", spec.parameters.replace('|', "\\|"))
        };
        format!("| {} | {parameters} | {} |\n", names.join(", "), spec.summary)
    };
    let names: Vec<&str> = table::COMMANDS.iter().flat_map(super::Spec::names).collect();
    let generated = [
        (
            "docs/language.md",
            "| Command | Arguments | Meaning |\n|---|---|---|\n",
            "\n## ",
            table::COMMANDS.iter().map(row).collect(),
        ),
        ("editors/vscode/glib.tmLanguage.json", "(?i:", ")", names.join("|")),
    ];
    for (name, start, end, wanted) in generated {
        let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
        let text = std::fs::read_to_string(&path).unwrap();
        let (before, rest) = text.split_once(start).unwrap();
        let expected = format!("{before}{start}{wanted}{}", &rest[rest.find(end).unwrap()..]);
        if std::env::var_os("BLESS").is_some() {
            std::fs::write(&path, &expected).unwrap();
        }
        assert_eq!(std::fs::read_to_string(&path).unwrap(), expected, "run the tests with BLESS=1 to update {name}");
    }
}

fn script_like() -> impl Strategy<Value = String> {
    let names: Vec<&str> = table::COMMANDS.iter().flat_map(super::Spec::names).collect();
    let command = proptest::sample::select(names).prop_map(|name| format!("\n{name} "));
    let argument = "([0-6] ){1,3}|[fvact] |-?[0-9]\\.[0-9e.]{0,2} |<0 1 2>|[<>{}\\[\\],\\\\#\"'\n]|window |(format=depth|depth=1|level=1) |\\PC";
    proptest::collection::vec(prop_oneof![1 => command, 2 => argument], 0..40).prop_map(|words| words.concat())
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_script_panics(text in prop_oneof![script_like(), any::<String>()]) {
        crate::testing::fuzz::script(text.as_bytes());
        let (_, problems) = parsed(&text);
        prop_assert!(problems.iter().all(|problem| !problem.contains("cannot be read as part of a script")), "{problems:?}");
    }

    #[test]
    fn statements_keep_their_lines(fillers in proptest::collection::vec("|  |# [ -~]{0,20}|//[ -~]{0,20}", 0..12)) {
        let (statements, problems) = parsed(&format!("Clear\n{}\nTeapot", fillers.join("\n")));
        prop_assert_eq!(statements.iter().map(|statement| statement.span.line()).collect::<Vec<_>>(), [1, fillers.len().max(1) + 2]);
        prop_assert!(problems.is_empty());
    }
}
