//! `glibpad lsp`, through Neovim and by hand.

use crate::Project;
use crate::support::PROGRAM;
use serde_json::{Value, json};
use std::io::Write;
use std::process::Stdio;

/// Its folder and its text are not ASCII, and some of its characters take two UTF-16 units.
#[test]
fn neovim_gets_diagnostics_completion_hover_and_definitions_for_unsaved_text() {
    let shader = "#include \"lib.glsl\"\nuniform float uGain; // Stärke\nuniform float uTime;\n\
        /* 日本語 🎨 */ void main() { gl_FragColor = texture2D(iChannel0, vec2(uGain * half_of(uTime))); }\n";
    let script = "Vertex ../shaders/a.vert\nFragment ../shaders/a.frag\nProgram A uGain 1\nTexture2D 0 4 4\nSphere\n";
    let project = Project::new(&[
        ("größe 1/scenes/s.glib", script),
        ("größe 1/shaders/a.frag", shader),
        ("größe 1/shaders/a.vert", "void main() { gl_Position = gl_Vertex; }\n"),
        ("größe 1/shaders/lib.glsl", "/* ½ 🎨 */ float half_of(float x) { return x / 2.; }\n"),
        ("steps.lua", include_str!("neovim.lua")),
    ]);
    let documented =
        include_str!("../../docs/editor.md").split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    project.write("init.lua", documented);
    let path =
        format!("{}:{}", std::path::Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut neovim = project.tool("nvim");
    neovim.current_dir(project.path("größe 1")).env("PATH", path).stdin(Stdio::null());
    for folder in ["XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        neovim.env(folder, project.path("neovim"));
    }
    assert!(
        neovim
            .args(["--headless", "-n", "-u", "../init.lua", "-c", "luafile ../steps.lua"])
            .output()
            .unwrap()
            .status
            .success()
    );
    let expected = json!({
        "hover": "```glsl\nuniform float uGain\n```\nStärke",
        "signature": "float half_of(float x)",
        "completion": "uGain",
        "unsaved": ["oops: `oops` is not declared"],
        "definition": "lib.glsl half_of",
        "mended": [],
        "from_the_driver": 4,
        "vertex": "```glsl\nvec4 gl_Vertex\n```\nThe vertex's place in the model.",
        "script": ["uGian: no shader of this program has a uniform `uGian`"],
        "vertex_marks": [],
    });
    assert_eq!(serde_json::from_slice::<Value>(&project.read("größe 1/answers.json")).unwrap(), expected);
    assert_eq!(project.read("größe 1/shaders/a.frag"), shader.as_bytes());
}

#[test]
fn a_bad_message_is_answered_and_the_next_is_served() {
    let project = Project::new(&[]);
    let uri = format!("file://{}", project.path("new.frag").display());
    let framed = |body: String| format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes();
    let hover = |id: u32, position: Value| {
        framed(json!({"id": id, "method": "textDocument/hover", "params": {"textDocument": {"uri": uri}, "position": position}}).to_string())
    };
    let text = "void mainImage(out vec4 o, vec2 p) {\r\n  o = iMouse;\r\n}";
    let messages = [
        framed("{ not json".into()),
        b"\xff\xfe no header\r\n\r\nContent-Length: many\r\n\r\n".to_vec(),
        b"Content-Length: 2\r\n\r\n[]and more than was said".to_vec(),
        framed(json!({"id": 1, "method": "what/ever"}).to_string()),
        hover(2, json!({"line": 0, "character": 0})),
        framed(json!({"method": "textDocument/didChange", "params": 5}).to_string()),
        framed(
            json!({"method": "textDocument/didOpen", "params": {"textDocument": {"uri": uri, "text": text}}})
                .to_string(),
        ),
        hover(3, json!({"line": -1})),
        hover(4, json!({"line": 99, "character": 99})),
        hover(5, json!({"line": 1, "character": 8})),
        framed(json!({"id": 6, "method": "shutdown"}).to_string()),
        framed(json!({"method": "exit"}).to_string()),
    ];
    let mut server =
        project.command("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    server.stdin.take().unwrap().write_all(&messages.concat()).unwrap();
    let output = server.wait_with_output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let read = |message: &str| serde_json::from_str::<Value>(message.split_once("\r\n\r\n")?.1).ok();
    let replies: Vec<Value> =
        printed.split("Content-Length").filter_map(read).filter(|reply| reply.get("id").is_some()).collect();
    let codes: Vec<Value> = replies.iter().map(|reply| json!([reply["id"], reply["error"]["code"]])).collect();
    let expected =
        json!([[null, -32700], [null, -32600], [1, -32601], [2, -32602], [3, -32602], [4, null], [5, null], [6, null]]);
    assert_eq!((json!(codes), output.status.code()), (expected, Some(0)));
    assert!(replies[6]["result"]["contents"]["value"].as_str().unwrap().contains("vec4 iMouse"));
}
