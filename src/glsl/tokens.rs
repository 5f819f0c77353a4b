//! A shader and its includes as one list, addressed by the position of each token that matters.

use super::lexer::Kind;
use crate::source::{Source, Span};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub struct Token {
    pub kind: Kind,
    pub file: usize,
    pub range: Range<usize>,
}

#[derive(Default)]
pub struct Tokens {
    /// The shader itself, then its includes.
    pub files: Vec<Arc<Source>>,
    /// Everything that the driver will see, blanks and comments too.
    pub all: Vec<Token>,
    /// Index into `all` for each position: first the live code, then the `#define` lines.
    pub positions: Vec<usize>,
    pub code_length: usize,
    /// Directives of our own, each before an index into `all`.
    pub inserted: HashMap<usize, &'static str>,
    /// The `#version` number, and where it is.
    pub version: Option<(u32, Span)>,
    pub extensions: Vec<String>,
    /// The body of each macro, word by word.
    pub macros: HashMap<String, Vec<String>>,
    partners: HashMap<usize, usize>,
    uses: HashMap<String, Vec<usize>>,
}

impl Tokens {
    /// Builds the look-ups, once every token is in.
    pub fn index(&mut self) {
        let mut open: Vec<usize> = Vec::new();
        let (mut partners, mut uses) = (HashMap::new(), HashMap::<String, Vec<usize>>::new());
        for at in 0..self.positions.len() {
            match self.text(at) {
                "#" if at >= self.code_length => open.clear(),
                "(" | "[" | "{" => open.push(at),
                ")" | "]" | "}" => partners.extend(open.pop().into_iter().flat_map(|start| [(start, at), (at, start)])),
                word if self.is_word(at) => uses.entry(word.to_owned()).or_default().push(at),
                _ => {}
            }
        }
        (self.partners, self.uses) = (partners, uses);
    }

    fn token(&self, at: usize) -> Option<&Token> {
        self.positions.get(at).map(|&index| &self.all[index])
    }

    pub fn text_of(&self, token: &Token) -> &str {
        &self.files[token.file].text[token.range.clone()]
    }

    /// Empty past either end, so that patterns need no bounds checks.
    pub fn text(&self, at: usize) -> &str {
        self.token(at).map_or("", |token| self.text_of(token))
    }

    pub fn before(&self, at: usize) -> &str {
        self.text(at.wrapping_sub(1))
    }

    pub fn join(&self, range: Range<usize>) -> String {
        range.map(|at| self.text(at)).collect::<Vec<_>>().join(" ")
    }

    pub fn kind(&self, at: usize) -> Option<Kind> {
        self.token(at).map(|token| token.kind)
    }

    pub fn is_word(&self, at: usize) -> bool {
        self.kind(at) == Some(Kind::Word)
    }

    pub fn span(&self, at: usize) -> Span {
        self.token(at)
            .map_or_else(|| self.files[0].span(0..0), |token| self.files[token.file].span(token.range.clone()))
    }

    /// The bracket that pairs with the one at `at`.
    pub fn partner(&self, at: usize) -> Option<usize> {
        self.partners.get(&at).copied()
    }

    /// The position after the token at `at`, or after the whole group that it opens.
    pub fn skip(&self, at: usize) -> usize {
        self.partner(at).map_or(at, |partner| partner.max(at)) + 1
    }

    /// The positions in `range` that are not inside brackets.
    pub fn top_level(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(range.start), |&at| Some(self.skip(at))).take_while(move |&at| at < range.end)
    }

    /// The comma-separated parts between the bracket at `open` and its partner.
    pub fn parts(&self, open: usize) -> Vec<Range<usize>> {
        let Some(close) = self.partner(open).filter(|&close| close > open + 1) else { return Vec::new() };
        let ends = self.top_level(open + 1..close).filter(|&at| self.text(at) == ",").chain([close]);
        ends.scan(open + 1, |start, end| Some(std::mem::replace(start, end + 1)..end)).collect()
    }

    /// Every position of a word, in code and in macros.
    pub fn uses(&self, word: &str) -> &[usize] {
        self.uses.get(word).map_or(&[], Vec::as_slice)
    }

    pub fn mentions(&self, word: &str) -> bool {
        !self.uses(word).is_empty()
    }

    /// Each different word, in order of first use.
    pub fn words(&self) -> Vec<&str> {
        let mut words: Vec<&str> = self.uses.keys().map(String::as_str).collect();
        words.sort_by_key(|word| self.uses(word)[0]);
        words
    }

    /// The word at `at`, or what it stands for if it is a macro for one word.
    pub fn resolved(&self, at: usize) -> &str {
        match self.macros.get(self.text(at)).map(Vec::as_slice) {
            Some([only]) => only,
            _ => self.text(at),
        }
    }

    /// What follows `//` on the same line, straight after the token at `at`.
    pub fn comment_after(&self, at: usize) -> Option<Span> {
        let next = self.all[self.positions.get(at)? + 1..].iter().find(|token| token.kind != Kind::Space)?;
        self.text_of(next).starts_with("//").then(|| self.files[next.file].span(next.range.start + 2..next.range.end))
    }

    /// A shader with no `#version` is GLSL 1.10.
    pub fn declared_version(&self) -> u32 {
        self.version.as_ref().map_or(110, |(version, _)| *version)
    }
}
