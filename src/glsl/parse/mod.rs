//! Tokens to a tree. A statement that cannot be read is reported and passed over, so half-typed text still has a tree.

mod declaration;
mod expression;
mod statement;

use super::dialect::Dialect;
use super::lexer::Kind;
use super::origin::{Extent, Origin, Sources, Text, Token};
use super::tree::{Name, Statement};
use super::vocabulary::is_statement_keyword;
use crate::base::limits;
use crate::diagnostic::{Diagnostic, Report};
use std::collections::HashSet;

/// The error has been reported.
struct Stop;

type Parsed<T> = Result<T, Stop>;

struct Parser<'a> {
    tokens: &'a [Token],
    next: usize,
    sources: &'a Sources,
    dialect: Dialect,
    report: &'a mut Report,
    /// Open brackets and statements.
    nesting: usize,
    /// How deep the tree may be here. A chain of operators is deep though it has no brackets.
    depth: usize,
    /// Structs that were defined inside the statement being read, and go before it.
    hoisted: Vec<Statement>,
    /// Qualifiers of the desktop that a WebGL shader has taken as names for structs.
    taken_qualifiers: HashSet<Text>,
    scopes: Vec<Extent>,
    /// Nothing more can usefully be said.
    has_given_up: bool,
}

pub struct Syntax {
    pub tree: Vec<Statement>,
    /// Of every function, loop and pair of braces.
    pub scopes: Vec<Extent>,
}

pub fn run(tokens: &[Token], sources: &Sources, dialect: Dialect, report: &mut Report) -> Syntax {
    let mut parser = Parser {
        tokens,
        next: 0,
        sources,
        dialect,
        report,
        nesting: 0,
        depth: 0,
        hoisted: Vec::new(),
        taken_qualifiers: HashSet::new(),
        scopes: Vec::new(),
        has_given_up: false,
    };
    let mut tree = Vec::new();
    while !parser.is_at_end() {
        let start = parser.next;
        if parser.global(&mut tree).is_err() {
            parser.recover(start);
            parser.take("}");
        }
    }
    Syntax { tree, scopes: parser.scopes }
}

impl<'a> Parser<'a> {
    fn is_at_end(&self) -> bool {
        self.next >= self.tokens.len() || self.has_given_up
    }

    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.next + ahead).map_or("", |token| &token.text)
    }

    /// Whether a token could be a name or a type.
    fn is_word(&self, ahead: usize) -> bool {
        self.tokens
            .get(self.next + ahead)
            .is_some_and(|token| token.kind == Kind::Word && !is_statement_keyword(&token.text))
    }

    fn here(&self) -> Origin {
        self.tokens.get(self.next).or(self.tokens.last()).map(|token| token.at).unwrap_or_default()
    }

    /// Notes a scope that runs from `first` to the last token that was read.
    fn close_scope(&mut self, first: Origin) -> Extent {
        let extent = Extent { first, last: self.tokens[..self.next].last().map_or(first, |token| token.at) };
        self.scopes.push(extent);
        extent
    }

    /// There must be a token.
    fn advance(&mut self) -> Name {
        let token = &self.tokens[self.next];
        self.next += 1;
        Name::new(token.text.clone(), token.at)
    }

    fn take(&mut self, text: &str) -> bool {
        let is_there = self.peek(0) == text;
        self.next += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    /// A missing `;` at the end of a line is reported, and the statement is kept.
    fn end_statement(&mut self, expected: &str) -> Parsed<()> {
        if self.take(";") {
            return Ok(());
        }
        let stop = self.unexpected(expected);
        if self.starts_a_line() { Ok(()) } else { Err(stop) }
    }

    fn name(&mut self) -> Parsed<Name> {
        if self.is_word(0) { Ok(self.advance()) } else { Err(self.unexpected("a name")) }
    }

    fn starts_a_line(&self) -> bool {
        let line = |index: usize| self.tokens.get(index).map(|token| token.at.in_code().line);
        self.next > 0 && line(self.next) != line(self.next - 1)
    }

    fn unexpected(&mut self, expected: &str) -> Stop {
        let Some(found) = self.tokens.get(self.next).filter(|_| !self.has_given_up) else {
            return self.give_up(
                self.sources.error(self.here(), "the shader ends too soon").hint("a `}` or `;` is probably missing"),
            );
        };
        let error =
            self.sources.error(found.at, format!("syntax error: unexpected `{}`; expected {expected}", found.text));
        let last = &self.tokens[self.next.saturating_sub(1)];
        self.report.add(if self.starts_a_line() && expected.contains("`;`") {
            let end = self.sources.span(last.at.in_code());
            error.related(&end, "a `;` may be missing after this").hint("end each statement with `;`")
        } else {
            error.hint("look for a misspelt type, or a missing bracket or operator, just before it")
        });
        Stop
    }

    fn give_up(&mut self, error: Diagnostic) -> Stop {
        if !std::mem::replace(&mut self.has_given_up, true) {
            self.report.add(error);
        }
        Stop
    }

    /// Later stages recurse over the tree, and so do drivers.
    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth <= limits::EXPRESSION_DEPTH {
            return Ok(());
        }
        let message = format!("this chain of operators or branches is past the limit of {}", limits::EXPRESSION_DEPTH);
        Err(self.give_up(self.sources.error(self.here(), message)))
    }

    /// Reads something inside brackets.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= limits::BRACKET_DEPTH {
            let message = format!("brackets nest past the limit of {}", limits::BRACKET_DEPTH);
            return Err(self.give_up(self.sources.error(self.here(), message)));
        }
        let depth = self.depth;
        self.nesting += 1;
        let result = read(self);
        self.nesting -= 1;
        self.depth = depth;
        result
    }

    /// Parameters or arguments, in round brackets. `(void)` is none.
    fn listed_in_brackets<T>(&mut self, read: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        if self.peek(0) == "void" && self.peek(1) == ")" {
            self.next += 1;
        }
        let mut items = Vec::new();
        while !self.take(")") {
            if !items.is_empty() && !self.take(",") {
                return Err(self.unexpected("`,` or `)`"));
            }
            items.push(read(self)?);
        }
        Ok(items)
    }

    /// Passes over the rest of the statement that began at `start`: to its `;`, past its body, or up to a `}`.
    fn recover(&mut self, start: usize) {
        let count = |text: &str| self.tokens[start..self.next].iter().filter(|token| token.is(text)).count();
        let mut braces = count("{").saturating_sub(count("}"));
        let mut header_parts = if self.tokens[start].is("for") { 2_usize.saturating_sub(count(";")) } else { 0 };
        while !self.is_at_end() && (braces > 0 || self.peek(0) != "}") {
            match &*self.advance().text {
                "{" => braces += 1,
                "}" if braces == 1 && self.peek(0) != "else" => return,
                "}" => braces -= 1,
                ";" if braces == 0 && header_parts > 0 => header_parts -= 1,
                ";" if braces == 0 && self.peek(0) != "else" => return,
                _ => {}
            }
        }
    }
}
