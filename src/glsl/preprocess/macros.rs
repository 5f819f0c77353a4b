//! Macro definitions, and their expansion by C's rules.

use crate::base::limits;
use crate::glsl::lexer::{Kind, lex};
use crate::glsl::origin::{Origin, Text, Token};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub struct Macro {
    /// None for a macro that takes no brackets.
    pub parameters: Option<Vec<Text>>,
    pub body: Vec<Token>,
}

pub struct Fault {
    pub at: Origin,
    pub message: String,
}

#[derive(Default)]
pub struct Macros {
    definitions: HashMap<Text, Rc<Macro>>,
    /// Those whose expansions are being read. A macro is not expanded within itself.
    active: HashSet<Text>,
    /// Tokens that expansions have made, kept or not.
    work: usize,
}

#[derive(Clone)]
enum Pending {
    Token(Token),
    /// A macro's own name within its expansion, which is never expanded, however far it is passed on.
    Spent(Token),
    EndOf(Text),
}

impl Pending {
    fn token(&self) -> Option<&Token> {
        match self {
            Self::Token(token) | Self::Spent(token) => Some(token),
            Self::EndOf(_) => None,
        }
    }

    fn is(&self, text: &str) -> bool {
        self.token().is_some_and(|token| token.is(text))
    }
}

impl Macros {
    pub fn define(&mut self, name: Text, definition: Macro) {
        self.definitions.insert(name, Rc::new(definition));
    }

    pub fn define_number(&mut self, name: &str, value: &str) {
        let body = vec![Token { kind: Kind::Number, text: value.into(), at: Origin::default() }];
        self.define(name.into(), Macro { parameters: None, body });
    }

    pub fn undefine(&mut self, name: &str) {
        self.definitions.remove(name);
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.definitions.contains_key(name) || matches!(name, "__LINE__" | "__FILE__")
    }

    pub fn expand(&mut self, tokens: Vec<Token>) -> Result<Vec<Token>, Fault> {
        let expanded = self.rescan(tokens.into_iter().map(Pending::Token).collect(), 0);
        self.active.clear();
        let token = |pending: Pending| match pending {
            Pending::Token(token) | Pending::Spent(token) => Some(token),
            Pending::EndOf(_) => None,
        };
        Ok(expanded?.into_iter().filter_map(token).collect())
    }

    fn rescan(&mut self, mut input: Vec<Pending>, depth: usize) -> Result<Vec<Pending>, Fault> {
        let mut output = Vec::with_capacity(input.len());
        input.reverse();
        while let Some(pending) = self.take(&mut input) {
            let name = match pending {
                Pending::Token(token) if token.kind == Kind::Word => token,
                other => {
                    output.push(other);
                    continue;
                }
            };
            let is_called = || input.iter().rev().find(|next| next.token().is_some()).is_some_and(|next| next.is("("));
            match self.definitions.get(&name.text).cloned() {
                Some(definition) if definition.parameters.is_none() || is_called() => {
                    let expansion = self.substitute(&name, &definition, &mut input, depth)?;
                    self.active.insert(name.text.clone());
                    input.push(Pending::EndOf(name.text));
                    input.extend(expansion.into_iter().rev());
                }
                _ => output.push(Pending::Token(with_place_filled_in(name))),
            }
        }
        Ok(output)
    }

    /// The next token, from the end of `input`.
    fn take(&mut self, input: &mut Vec<Pending>) -> Option<Pending> {
        loop {
            match input.pop()? {
                Pending::EndOf(name) => _ = self.active.remove(&name),
                Pending::Token(token) if !self.active.is_empty() && self.active.contains(&token.text) => {
                    return Some(Pending::Spent(token));
                }
                pending => return Some(pending),
            }
        }
    }

    fn substitute(
        &mut self,
        name: &Token,
        definition: &Macro,
        input: &mut Vec<Pending>,
        depth: usize,
    ) -> Result<Vec<Pending>, Fault> {
        let used = name.at.in_code();
        let past = |limit: String| Fault { at: Origin { written: used, expanded: None }, message: limit };
        if depth > limits::BRACKET_DEPTH {
            return Err(past(format!("macros nest past the limit of {}", limits::BRACKET_DEPTH)));
        }
        let parameters = definition.parameters.as_deref().unwrap_or_default();
        let arguments =
            if definition.parameters.is_some() { self.arguments(name, parameters.len(), input)? } else { Vec::new() };
        let mut expanded: Vec<Option<Vec<Pending>>> = vec![None; arguments.len()];
        let mut output: Vec<Pending> = Vec::new();
        // Where the tokens before a `##` start, so that an empty argument is not pasted to what came before it.
        let mut operand_start = 0;
        for (index, token) in definition.body.iter().enumerate().filter(|(_, token)| !token.is("##")) {
            let is_paste =
                |place: Option<usize>| place.and_then(|at| definition.body.get(at)).is_some_and(|it| it.is("##"));
            let pastes_back = is_paste(index.checked_sub(1));
            let start = output.len();
            match parameters.iter().position(|parameter| *parameter == token.text) {
                Some(which) if pastes_back || is_paste(Some(index + 1)) => output.extend_from_slice(&arguments[which]),
                Some(which) => {
                    if expanded[which].is_none() {
                        expanded[which] = Some(self.rescan(arguments[which].clone(), depth + 1)?);
                    }
                    output.extend(expanded[which].iter().flatten().cloned());
                }
                None => {
                    let is_predefined = token.at == Origin::default();
                    let at = if is_predefined { name.at } else { Origin { expanded: Some(used), ..token.at } };
                    output.push(Pending::Token(Token { at, ..token.clone() }));
                }
            }
            self.work += 1 + output.len() - start;
            if self.work > 4 * limits::SHADER_TOKENS || output.len() > limits::SHADER_TOKENS {
                return Err(past(too_many_tokens()));
            } else if !pastes_back {
                operand_start = start;
            } else if operand_start < start && start < output.len() {
                self.work += paste(&mut output, start);
            }
        }
        Ok(output)
    }

    fn arguments(&mut self, name: &Token, wanted: usize, input: &mut Vec<Pending>) -> Result<Vec<Vec<Pending>>, Fault> {
        let fault = |message: String| Fault { at: name.at, message };
        let mut arguments = vec![Vec::new()];
        let mut depth = 0_usize;
        self.take(input);
        loop {
            let next =
                self.take(input).ok_or_else(|| fault(format!("this use of `{}` has no closing `)`", name.text)))?;
            self.work += 1;
            if depth == 0 && next.is(")") {
                break;
            } else if depth == 0 && next.is(",") {
                arguments.push(Vec::new());
            } else if let Some(argument) = arguments.last_mut() {
                depth = depth + usize::from(next.is("(")) - usize::from(next.is(")"));
                argument.push(next);
            }
        }
        if self.work > 4 * limits::SHADER_TOKENS {
            return Err(fault(too_many_tokens()));
        } else if wanted == 0 && arguments.len() == 1 && arguments[0].is_empty() {
            arguments.clear();
        } else if arguments.len() != wanted {
            let takes = crate::diagnostic::plural(wanted, "argument");
            return Err(fault(format!(
                "the macro `{}` takes {takes}, and this gives it {}",
                name.text,
                arguments.len()
            )));
        }
        Ok(arguments)
    }
}

pub fn too_many_tokens() -> String {
    format!("with its includes and macros expanded, this shader is past the limit of {} tokens", limits::SHADER_TOKENS)
}

fn with_place_filled_in(token: Token) -> Token {
    let number = match &*token.text {
        "__LINE__" => token.at.in_code().line,
        "__FILE__" => 0,
        _ => return token,
    };
    Token { kind: Kind::Number, text: number.to_string().into(), ..token }
}

/// Joins the token at `right` to the one before it, and returns the length of the result. Two that make no one token stay apart.
fn paste(tokens: &mut Vec<Pending>, right: usize) -> usize {
    let (Some(first), Some(second)) = (tokens[right - 1].token(), tokens[right].token()) else { return 0 };
    let text = format!("{}{}", first.text, second.text);
    let whole = lex(&text).next().filter(|(kind, range)| range.len() == text.len() && *kind != Kind::Comment);
    if let Some((kind, _)) = whole {
        tokens[right - 1] = Pending::Token(Token { kind, text: text.as_str().into(), at: first.at });
        tokens.remove(right);
    }
    text.len()
}
