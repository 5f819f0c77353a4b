//! Arithmetic on the picture's size and on controls, in quotes: `"floor(width * $quality)"`.

use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::glsl::lexer::{Kind, lex};
use crate::source::Span;
use std::iter::Peekable;
use std::vec::IntoIter;

const MOST_WORDS: usize = 200;

type Function = fn(&[f64]) -> f64;

/// With the number of arguments that each takes, or 0 for any.
const FUNCTIONS: [(&str, usize, Function); 19] = [
    ("floor", 1, |x| x[0].floor()),
    ("ceil", 1, |x| x[0].ceil()),
    ("round", 1, |x| (x[0] + 0.5).floor()),
    ("trunc", 1, |x| x[0].trunc()),
    ("frac", 1, |x| x[0].fract()),
    ("abs", 1, |x| x[0].abs()),
    ("sqrt", 1, |x| x[0].sqrt()),
    ("exp", 1, |x| x[0].exp()),
    ("log", 1, |x| x[0].ln()),
    ("log2", 1, |x| x[0].log2()),
    ("log10", 1, |x| x[0].log10()),
    ("sin", 1, |x| x[0].sin()),
    ("cos", 1, |x| x[0].cos()),
    ("tan", 1, |x| x[0].tan()),
    ("pow", 2, |x| x[0].powf(x[1])),
    ("if", 3, |x| if x[0] != 0.0 { x[1] } else { x[2] }),
    // It is the middle one, whichever order its arguments come in.
    ("clamp", 3, |x| x[0].min(x[1]).max(x[0].max(x[1]).min(x[2]))),
    ("min", 0, |x| x.iter().copied().fold(f64::INFINITY, f64::min)),
    ("max", 0, |x| x.iter().copied().fold(f64::NEG_INFINITY, f64::max)),
];

/// With how tightly each binds.
const OPERATORS: [(&str, u8, Function); 12] = [
    ("==", 1, |x| f64::from(x[0] == x[1])),
    ("!=", 1, |x| f64::from(x[0] != x[1])),
    ("<", 1, |x| f64::from(x[0] < x[1])),
    ("<=", 1, |x| f64::from(x[0] <= x[1])),
    (">", 1, |x| f64::from(x[0] > x[1])),
    (">=", 1, |x| f64::from(x[0] >= x[1])),
    ("+", 2, |x| x[0] + x[1]),
    ("-", 2, |x| x[0] - x[1]),
    ("*", 3, |x| x[0] * x[1]),
    ("/", 3, |x| x[0] / x[1]),
    ("%", 3, |x| x[0] % x[1]),
    ("^", POWER, |x| x[0].powf(x[1])),
];
const POWER: u8 = 4;

#[derive(Debug, Clone)]
pub struct Formula {
    pub span: Span,
    /// The controls that it names.
    pub controls: Vec<Span>,
    root: Node,
}

#[derive(Debug, Clone)]
enum Node {
    Number(f64),
    /// 0 for the width, and 1 for the height.
    Side(usize),
    Control(String),
    Apply(Function, Vec<Node>),
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.span.text() == other.span.text()
    }
}

impl Formula {
    /// `span` may have its quotes.
    pub fn parse(span: &Span) -> Result<Self, Diagnostic> {
        let word = |(kind, range): (Kind, std::ops::Range<usize>)| {
            let word = span.source.span(span.range.start + range.start..span.range.start + range.end);
            (kind != Kind::Space && !matches!(word.text(), "\"" | "'")).then_some(word)
        };
        let words: Vec<Span> = lex(span.text()).filter_map(word).collect();
        if words.len() > MOST_WORDS {
            return Err(Diagnostic::error(span, format!("this formula is past the limit of {MOST_WORDS} words")));
        }
        let mut parser = Parser { words: words.into_iter().peekable(), whole: span, controls: Vec::new() };
        let root = parser.expression(0)?;
        match parser.words.next() {
            Some(surplus) => Err(unexpected(&surplus)),
            None => Ok(Self { span: span.clone(), controls: parser.controls, root }),
        }
    }

    pub fn evaluate(&self, size: [u32; 2], control: &dyn Fn(&str) -> f64) -> f64 {
        self.root.evaluate(size, control)
    }
}

impl Node {
    fn evaluate(&self, size: [u32; 2], control: &dyn Fn(&str) -> f64) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Side(axis) => size[*axis].into(),
            Self::Control(name) => control(name),
            Self::Apply(function, parts) => {
                function(&Vec::from_iter(parts.iter().map(|part| part.evaluate(size, control))))
            }
        }
    }
}

fn unexpected(word: &Span) -> Diagnostic {
    Diagnostic::error(word, format!("`{}` cannot stand here in a formula", word.text()))
}

struct Parser<'a> {
    words: Peekable<IntoIter<Span>>,
    whole: &'a Span,
    controls: Vec<Span>,
}

impl Parser<'_> {
    fn next(&mut self) -> Result<Span, Diagnostic> {
        self.words.next().ok_or_else(|| Diagnostic::error(self.whole, "this formula ends too soon"))
    }

    fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        let word = self.next()?;
        if word.text() == text { Ok(()) } else { Err(unexpected(&word).hint(format!("expected `{text}`"))) }
    }

    /// Takes the operators that bind more tightly than `level`.
    fn expression(&mut self, level: u8) -> Result<Node, Diagnostic> {
        let mut left = self.operand()?;
        let binds = |word: &Span| OPERATORS.iter().find(|(text, binding, _)| *text == word.text() && *binding > level);
        while let Some(&(_, binding, function)) = self.words.peek().and_then(binds) {
            self.words.next();
            let right = self.expression(if binding == POWER { binding - 1 } else { binding })?;
            left = Node::Apply(function, vec![left, right]);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Node, Diagnostic> {
        let word = self.next()?;
        Ok(match word.text() {
            "-" => Node::Apply(|x| -x[0], vec![self.expression(POWER - 1)?]),
            "width" => Node::Side(0),
            "height" => Node::Side(1),
            "$" => {
                let name = self.next()?;
                self.controls.push(name.clone());
                Node::Control(name.text().to_owned())
            }
            "(" => {
                let inner = self.expression(0)?;
                self.expect(")")?;
                inner
            }
            text if super::is_identifier(text) => self.call(&word)?,
            text => Node::Number(text.parse().map_err(|_| unexpected(&word))?),
        })
    }

    fn call(&mut self, name: &Span) -> Result<Node, Diagnostic> {
        let Some(&(_, count, function)) = FUNCTIONS.iter().find(|(known, ..)| *known == name.text()) else {
            let known = FUNCTIONS.iter().map(|(known, ..)| *known).chain(["width", "height"]);
            let hint =
                did_you_mean(name.text(), known).unwrap_or_else(|| format!("a control is written `${}`", name.text()));
            return Err(
                Diagnostic::error(name, format!("a formula has no function or size `{}`", name.text())).hint(hint)
            );
        };
        self.expect("(")?;
        let mut arguments = vec![self.expression(0)?];
        while self.words.next_if(|word| word.text() == ",").is_some() {
            arguments.push(self.expression(0)?);
        }
        self.expect(")")?;
        if count != 0 && arguments.len() != count {
            let takes = crate::diagnostic::plural(count, "argument");
            return Err(Diagnostic::error(name, format!("`{}` takes {takes}, not {}", name.text(), arguments.len())));
        }
        Ok(Node::Apply(function, arguments))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Source;

    fn value(text: &str) -> Result<f64, String> {
        let formula = Formula::parse(&Source::new("f", text).whole()).map_err(|error| error.message)?;
        Ok(formula.evaluate([100, 30], &|name| name.len() as f64))
    }

    #[test]
    fn operators_bind_as_in_arithmetic() {
        let cases = [
            ("1+2*3-8/4/2", 6.0),
            ("-2^2 + 2^3^2", 508.0),
            ("max(8.0,floor(width*$abc/7), height)", 42.0),
            ("if(width>height, 7%4, .5)", 3.0),
            ("clamp(1, 9, 5) + clamp(9, 1, 5)", 10.0),
        ];
        for (text, expected) in cases {
            assert_eq!(value(text), Ok(expected), "{text}");
        }
        assert_eq!(value("floor(1, 2)"), Err("`floor` takes 1 argument, not 2".into()));
        assert_eq!(value("(1 +"), Err("this formula ends too soon".into()));
        assert_eq!(value("1 2"), Err("`2` cannot stand here in a formula".into()));
    }
}
