//! The variables, structs and functions that a shader declares. It is a scan, not a parse: text that
//! it cannot follow is passed over and left for the driver to judge.

use super::tokens::Tokens;
use super::vocabulary::{is_qualifier, is_type};
use std::collections::HashMap;
use std::ops::Range;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Place {
    Global,
    Local,
    Parameter,
    /// In the struct or interface block whose `{` is at this position.
    Member(usize),
}

/// One name of a declaration. Every field is a token position.
#[derive(Debug, Clone)]
pub struct Variable {
    pub place: Place,
    /// From the first qualifier up to the type.
    pub qualifiers: Range<usize>,
    pub ty: usize,
    pub name: usize,
    /// The `[...]` after the name, or else after the type.
    pub array: Option<Range<usize>>,
    pub initializer: Option<Range<usize>>,
    /// The `,`, `;` or `)` that follows.
    pub end: usize,
    scope_end: usize,
}

impl Variable {
    pub fn qualifier(&self, tokens: &Tokens, word: &str) -> Option<usize> {
        tokens.top_level(self.qualifiers.clone()).find(|&at| tokens.resolved(at) == word)
    }

    pub fn has(&self, tokens: &Tokens, word: &str) -> bool {
        self.qualifier(tokens, word).is_some()
    }

    /// The number in `layout(key = number)`.
    pub fn layout(&self, tokens: &Tokens, key: &str) -> Option<u32> {
        let at = self.qualifiers.clone().find(|&at| tokens.text(at) == key && tokens.text(at + 1) == "=")?;
        tokens.resolved(at + 2).parse().ok()
    }

    pub fn array_length(&self, tokens: &Tokens) -> Option<usize> {
        self.array
            .as_ref()
            .filter(|array| array.len() == 3)
            .and_then(|array| tokens.resolved(array.start + 1).parse().ok())
    }
}

pub struct Function {
    pub ty: usize,
    pub name: usize,
    /// From `{` to `}`; empty for a prototype.
    pub body: Range<usize>,
}

#[derive(Default)]
pub struct Outline {
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    /// The `{` of each struct.
    pub structs: HashMap<String, usize>,
    variables_by_name: HashMap<String, Vec<usize>>,
    functions_by_name: HashMap<String, Vec<usize>>,
}

impl Outline {
    pub fn new(tokens: &Tokens) -> Self {
        let mut outline = Self::default();
        let mut open: Vec<usize> = Vec::new();
        for at in 0..tokens.code_length {
            match tokens.text(at) {
                "(" | "[" | "{" => open.push(at),
                ")" | "]" | "}" => {
                    // `struct S { ... } name;`, or the same with no `S`.
                    let body = open.pop().filter(|_| tokens.is_word(at + 1)).unwrap_or(0);
                    if let Some(keyword) =
                        (body.saturating_sub(2)..body).find(|&keyword| tokens.text(keyword) == "struct")
                    {
                        outline.declaration(tokens, keyword, keyword + 1, at + 1, open.last().copied());
                    }
                }
                "struct" if tokens.text(at + 2) == "{" => {
                    outline.structs.insert(tokens.text(at + 1).into(), at + 2);
                }
                _ if tokens.is_word(at) && (tokens.is_word(at + 1) || tokens.text(at + 1) == "[") => {
                    let word = tokens.resolved(at);
                    if is_type(word) || outline.structs.contains_key(word) {
                        outline.declaration(tokens, at, at, at + 1, open.last().copied());
                    }
                }
                _ => {}
            }
        }
        outline
    }

    /// The type runs from `start` up to `after_type`, and is named at `ty`.
    fn declaration(&mut self, tokens: &Tokens, start: usize, ty: usize, after_type: usize, enclosing: Option<usize>) {
        let type_array = brackets(tokens, after_type);
        let mut name = type_array.as_ref().map_or(after_type, |array| array.end);
        if tokens.is_word(name) && tokens.text(name + 1) == "(" {
            let open = tokens.skip(name + 1);
            self.functions_by_name.entry(tokens.text(name).into()).or_default().push(self.functions.len());
            return self.functions.push(Function {
                ty,
                name,
                body: open..if tokens.text(open) == "{" { tokens.skip(open) } else { open },
            });
        }
        let (place, scope_end) = scope(tokens, enclosing);
        let qualifiers = first_qualifier(tokens, start)..start;
        while tokens.is_word(name) && name < tokens.code_length {
            let array = brackets(tokens, name + 1);
            let after = array.as_ref().map_or(name + 1, |array| array.end);
            let initializer = (tokens.text(after) == "=").then(|| after + 1..expression_end(tokens, after + 1));
            let end = initializer.as_ref().map_or(after, |initializer| initializer.end);
            let (qualifiers, array) = (qualifiers.clone(), array.or(type_array.clone()));
            self.variables_by_name.entry(tokens.text(name).into()).or_default().push(self.variables.len());
            self.variables.push(Variable { place, qualifiers, ty, name, array, initializer, end, scope_end });
            if tokens.text(end) != "," || place == Place::Parameter {
                break;
            }
            name = end + 1;
        }
    }

    pub fn globals(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(|variable| variable.place == Place::Global)
    }

    pub fn variables_named(&self, name: &str) -> impl Iterator<Item = &Variable> {
        self.variables_by_name.get(name).into_iter().flatten().map(|&index| &self.variables[index])
    }

    pub fn functions_named(&self, name: &str) -> impl Iterator<Item = &Function> {
        self.functions_by_name.get(name).into_iter().flatten().map(|&index| &self.functions[index])
    }

    /// The members of the struct that is a variable's type.
    pub fn members(&self, tokens: &Tokens, variable: &Variable) -> impl Iterator<Item = &Variable> {
        let body = self.structs.get(tokens.resolved(variable.ty)).copied().unwrap_or(variable.ty);
        let after_body = &self.variables[self.variables.partition_point(|member| member.name < body)..];
        after_body.iter().take_while(move |member| member.place == Place::Member(body))
    }

    pub fn declares_global(&self, name: &str) -> bool {
        self.variables_named(name).any(|variable| variable.place == Place::Global)
            || self.functions_by_name.contains_key(name)
    }

    /// False inside a function or macro that nothing calls.
    pub fn is_reached(&self, tokens: &Tokens, at: usize) -> bool {
        let name = match at < tokens.code_length {
            true => self
                .functions
                .iter()
                .find(|function| function.body.contains(&at))
                .map_or("main", |function| tokens.text(function.name)),
            false => (tokens.code_length..at)
                .rfind(|&at| tokens.text(at) == "define")
                .map_or("main", |define| tokens.text(define + 1)),
        };
        name == "main" || tokens.uses(name).len() > self.functions_named(name).count().max(1)
    }

    pub fn declares(&self, name: &str) -> bool {
        self.variables_by_name.contains_key(name) || self.functions_by_name.contains_key(name)
    }

    /// The variable that the word at `at` refers to.
    pub fn lookup(&self, tokens: &Tokens, at: usize) -> Option<&Variable> {
        const MOST_SHADOWED: usize = 256;
        let namesakes = self.variables_by_name.get(tokens.text(at)).filter(|_| tokens.before(at) != ".")?;
        let earlier = &namesakes[..namesakes.partition_point(|&index| self.variables[index].name <= at)];
        let mut candidates = earlier.iter().rev().take(MOST_SHADOWED).map(|&index| &self.variables[index]);
        // A name is not yet in scope within its own initializer.
        candidates.find(|variable| variable.name == at || (variable.end..variable.scope_end).contains(&at))
    }

    /// Where a variable is named, apart from its declaration.
    pub fn references<'a>(&'a self, tokens: &'a Tokens, variable: &'a Variable) -> impl Iterator<Item = usize> + 'a {
        let refers = move |at: &usize| {
            *at != variable.name && self.lookup(tokens, *at).is_some_and(|found| found.name == variable.name)
        };
        tokens.uses(tokens.text(variable.name)).iter().copied().filter(refers)
    }

    pub fn is_used(&self, tokens: &Tokens, variable: &Variable) -> bool {
        // A macro may be defined before the variable that it names, but its position is after all code.
        self.references(tokens, variable).next().is_some()
    }
}

/// The `;`, `,` or closing bracket after the expression that starts at `start`.
pub fn expression_end(tokens: &Tokens, start: usize) -> usize {
    // Two words in a row mean a missing `;`; stopping there keeps the scan linear.
    let ends = |&at: &usize| {
        matches!(tokens.text(at), ";" | "," | ")" | "]" | "}")
            || tokens.is_word(at) && tokens.is_word(at + 1) && tokens.text(at) != "const"
    };
    tokens.top_level(start..tokens.code_length).find(ends).unwrap_or(tokens.code_length.max(start))
}

fn brackets(tokens: &Tokens, start: usize) -> Option<Range<usize>> {
    let end = tokens.top_level(start..usize::MAX).find(|&at| tokens.text(at) != "[")?;
    (end > start).then_some(start..end)
}

fn first_qualifier(tokens: &Tokens, ty: usize) -> usize {
    let mut first = ty;
    loop {
        match tokens.partner(first.wrapping_sub(1)) {
            Some(open) if open < first && tokens.before(open) == "layout" => first = open - 1,
            _ if is_qualifier(tokens.resolved(first.wrapping_sub(1))) => first -= 1,
            _ if tokens.macros.get(tokens.before(first)).is_some_and(Vec::is_empty) => first -= 1,
            _ => return first,
        }
    }
}

fn scope(tokens: &Tokens, enclosing: Option<usize>) -> (Place, usize) {
    let Some(open) = enclosing else { return (Place::Global, usize::MAX) };
    let after = tokens.skip(open);
    if tokens.text(open) == "{" {
        let named = tokens.is_word(open.wrapping_sub(1)) && !matches!(tokens.before(open), "else" | "do");
        // The members of a block with no instance name are globals.
        let is_global = tokens.text(open.wrapping_sub(2)) != "struct" && tokens.text(after) == ";";
        return if named {
            (Place::Member(open), if is_global { usize::MAX } else { 0 })
        } else {
            (Place::Local, after)
        };
    }
    let statement_end =
        || tokens.top_level(after..tokens.code_length).take(200).find(|&at| matches!(tokens.text(at), ";" | "{"));
    let place = if tokens.before(open) == "for" { Place::Local } else { Place::Parameter };
    (place, statement_end().map_or(after, |end| tokens.skip(end)))
}
