//! A language server on standard input and output. Its answers are `assist`'s, and its diagnostics a load's.

mod answers;
mod checker;
mod owners;
mod places;
mod wire;
mod workspace;

use crate::diagnostic::Failure;
use checker::Checker;
use serde_json::{Value, json};
use std::ops::ControlFlow;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;
use wire::{Code, Refusal};
use workspace::Workspace;

/// Typing that goes on is not checked at every key.
const TYPING_PAUSE: Duration = Duration::from_millis(150);

struct Server {
    workspace: Workspace,
    checker: Checker,
    is_shut_down: bool,
}

/// `find_media` gives the folder of stock media, which the user may change meanwhile.
pub fn serve(find_media: fn() -> Option<std::path::PathBuf>) -> Result<(), Failure> {
    let inbox = wire::listen();
    let mut server = Server { workspace: Workspace::new(find_media), checker: Checker::start()?, is_shut_down: false };
    let status = loop {
        match inbox.recv_timeout(if server.workspace.is_unchecked { TYPING_PAUSE } else { Duration::MAX }) {
            Ok(Ok(message)) => {
                if let ControlFlow::Break(status) = server.receive(&message) {
                    break status;
                }
            }
            Ok(Err(refusal)) => wire::reply(&Value::Null, Err(refusal)),
            Err(RecvTimeoutError::Timeout) => _ = server.guarded(Server::check),
            Err(RecvTimeoutError::Disconnected) => break 0,
        }
    };
    // The checker may be inside the driver.
    crate::gpu::exit_at_once(status)
}

impl Server {
    /// Breaks with the exit status.
    fn receive(&mut self, message: &Value) -> ControlFlow<u8> {
        let (id, params) = (message.get("id"), &message["params"]);
        match (message["method"].as_str(), id) {
            (Some("exit"), _) => return ControlFlow::Break(u8::from(!self.is_shut_down)),
            (Some(method), Some(id)) => wire::reply(id, self.guarded(|server| server.answer(method, params))),
            (Some(method), None) => {
                if let Err(Refusal(_, cause)) = self.guarded(|server| server.hear(method, params)) {
                    crate::diagnostic::tell(&format!("warning: `{method}` is ignored: {cause}"));
                }
            }
            // We ask nothing, so no answer is of use.
            (None, _) if message.get("result").or(message.get("error")).is_some() => {}
            (None, id) => {
                wire::reply(id.unwrap_or(&Value::Null), Err(Refusal(Code::InvalidRequest, "it has no method".into())))
            }
        }
        ControlFlow::Continue(())
    }

    /// A fault in one answer must not take the others from the user.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Refusal>) -> Result<T, Refusal> {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(self)));
        outcome.unwrap_or_else(|_| Err(Refusal(Code::InternalError, "it met a fault in glibpad".into())))
    }

    fn check(&mut self) -> Result<(), Refusal> {
        self.checker.check(self.workspace.take_round());
        Ok(())
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        let question = match method {
            "initialize" => return Ok(capabilities()),
            "shutdown" => {
                self.is_shut_down = true;
                return Ok(Value::Null);
            }
            "textDocument/completion" => answers::completion,
            "textDocument/signatureHelp" => answers::signatures,
            "textDocument/hover" => answers::hover,
            "textDocument/definition" => answers::definition,
            _ => return Err(Refusal(Code::MethodNotFound, format!("`{method}` is not served"))),
        };
        let (knowledge, source) = self.workspace.study(&places::path_in(params)?)?;
        let offset = places::offset(&source, &params["position"])?;
        let caret = crate::assist::Caret { path: &source.path, text: &source.text, offset };
        Ok(question(&knowledge, caret, &source).unwrap_or_default())
    }

    fn hear(&mut self, method: &str, params: &Value) -> Result<(), Refusal> {
        match method {
            "textDocument/didOpen" => self.workspace.open(&params["textDocument"])?,
            "textDocument/didChange" => self.workspace.change(&places::path_in(params)?, &params["contentChanges"])?,
            "textDocument/didClose" => self.workspace.close(&places::path_in(params)?),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => self.workspace.note_disk_change(),
            _ => {}
        }
        Ok(())
    }
}

fn capabilities() -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "serverInfo": { "name": "glibpad", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
            "completionProvider": { "triggerCharacters": [".", "#", "=", "/"] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "hoverProvider": true,
            "definitionProvider": true,
        },
    })
}
