//! JSON-RPC messages with their headers. After a message that cannot be read, it finds the start of the next.

use crate::base::limits;
use serde_json::{Value, json};
use std::io::{BufRead, Read, Write};
use std::sync::mpsc::{Receiver, channel};

const LENGTH_HEADER: &str = "content-length:";

#[derive(Clone, Copy)]
pub enum Code {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    InternalError = -32603,
}

pub struct Refusal(pub Code, pub String);

impl Refusal {
    pub fn lacking(what: &str) -> Self {
        Self(Code::InvalidParams, format!("it has no usable {what}"))
    }
}

/// The channel closes when the input does.
pub fn listen() -> Receiver<Result<Value, Refusal>> {
    let (sender, inbox) = channel();
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        while let Some(message) = read(&mut input)
            && sender.send(message).is_ok()
        {}
    });
    inbox
}

fn read(input: &mut impl BufRead) -> Option<Result<Value, Refusal>> {
    let mut length = None;
    loop {
        let mut bytes = Vec::new();
        input.take(limits::JSON_BYTES).read_until(b'\n', &mut bytes).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
        // The rest of a message whose length was wrong may stand before it.
        if let Some((_, number)) = line.rsplit_once(LENGTH_HEADER) {
            length = number.trim().parse::<u64>().ok().filter(|&length| length <= limits::JSON_BYTES);
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(serde_json::from_slice(&body).map_err(|error| Refusal(Code::ParseError, error.to_string())));
        }
    }
}

pub fn reply(id: &Value, outcome: Result<Value, Refusal>) {
    send(&match outcome {
        Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
        Err(Refusal(code, message)) => {
            json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } })
        }
    });
}

pub fn notify(method: &str, params: Value) {
    send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
}

fn send(message: &Value) {
    let (body, mut output) = (message.to_string(), std::io::stdout().lock());
    // An editor that has gone also closes our input, which ends us.
    let _ = write!(output, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| output.flush());
}
