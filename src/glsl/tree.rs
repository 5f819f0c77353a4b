//! A shader as a tree. The parser builds it, the resolver fills in symbols and shapes, and rewrites change it.
//!
//! It has fewer forms than GLSL: each declaration names one thing, every body is a list, and every loop but `do` is a `for`.

use super::origin::{Extent, Origin, Text};
use super::types::{Shape, SymbolId};

/// A use or a declaration of a name. It is written out as its symbol is spelt, so renaming a symbol renames every use.
#[derive(Debug, Clone)]
pub struct Name {
    pub text: Text,
    pub at: Origin,
    pub symbol: Option<SymbolId>,
}

impl Name {
    pub fn new(text: impl Into<Text>, at: Origin) -> Self {
        Self { text: text.into(), at, symbol: None }
    }

    pub fn is(&self, text: &str) -> bool {
        *self.text == *text
    }
}

#[derive(Debug, Clone)]
pub struct Expression {
    pub form: Form,
    /// Of its first word, or of its operator.
    pub at: Origin,
    pub shape: Shape,
    pub is_constant: bool,
    /// It is an argument that its function writes to.
    pub is_output: bool,
}

#[derive(Debug, Clone)]
pub enum Form {
    Literal(Text),
    Name(Name),
    /// Of a function or a constructor.
    Call(TypeName, Vec<Expression>),
    Field(Box<Expression>, Name),
    /// `.length()`
    Length(Box<Expression>),
    Index(Box<Expression>, Box<Expression>),
    Prefix(Text, Box<Expression>),
    Postfix(Text, Box<Expression>),
    /// Assignments and the comma too.
    Binary(Text, Box<[Expression; 2]>),
    Choice(Box<[Expression; 3]>),
    Bracketed(Box<Expression>),
    Braces(Vec<Expression>),
    /// GLSL of our own.
    Own(String),
}

impl Expression {
    pub fn new(form: Form, at: Origin) -> Self {
        Self { form, at, shape: Shape::Unknown, is_constant: false, is_output: false }
    }

    pub fn own(text: impl Into<String>, at: Origin) -> Self {
        Self::new(Form::Own(text.into()), at)
    }

    /// Puts in its place what `wrap` makes of it.
    pub fn replace_with(&mut self, wrap: impl FnOnce(Self) -> Form) {
        let inner = std::mem::replace(self, Self::own("", self.at));
        self.shape = inner.shape.clone();
        self.is_constant = inner.is_constant;
        self.form = wrap(inner);
    }

    /// Makes it the first argument of a function or constructor, with `more` after it.
    pub fn pass_to(&mut self, function: impl std::fmt::Display, more: &[&str]) {
        let at = self.at;
        self.replace_with(|mut inner| {
            if matches!(&inner.form, Form::Binary(operator, _) if **operator == *",") {
                inner.replace_with(|sequence| Form::Bracketed(Box::new(sequence)));
            }
            let arguments = std::iter::once(inner).chain(more.iter().map(|text| Self::own(*text, at))).collect();
            Form::Call(TypeName::plain(Name::new(function.to_string(), at)), arguments)
        });
    }

    /// The symbol that it is a use of, if it is a bare name.
    pub fn symbol(&self) -> Option<SymbolId> {
        if let Form::Name(name) = &self.form { name.symbol } else { None }
    }

    /// Of its first word.
    pub fn start(&self) -> Origin {
        match &self.form {
            Form::Field(first, _) | Form::Length(first) | Form::Index(first, _) | Form::Postfix(_, first) => {
                first.start()
            }
            Form::Binary(_, operands) => operands[0].start(),
            Form::Choice(operands) => operands[0].start(),
            _ => self.at,
        }
    }
}

#[derive(Debug, Clone)]
pub struct TypeName {
    pub name: Name,
    /// One for each pair of square brackets, the outermost array first.
    pub lengths: Vec<Option<Expression>>,
}

impl TypeName {
    pub fn plain(name: Name) -> Self {
        Self { name, lengths: Vec::new() }
    }
}

#[derive(Debug, Clone)]
pub struct Qualifier {
    pub word: Name,
    /// What `layout` or `subroutine` has in brackets.
    pub entries: Vec<(Name, Option<Expression>)>,
}

#[derive(Debug, Clone, Default)]
pub struct Qualifiers(pub Vec<Qualifier>);

impl Qualifiers {
    pub fn find(&self, word: &str) -> Option<&Qualifier> {
        self.0.iter().find(|qualifier| qualifier.word.is(word))
    }

    pub fn has(&self, word: &str) -> bool {
        self.find(word).is_some()
    }

    pub fn remove(&mut self, word: &str) {
        self.0.retain(|qualifier| !qualifier.word.is(word));
    }

    pub fn add(&mut self, word: &str, at: Origin) {
        self.0.push(Qualifier { word: Name::new(word, at), entries: Vec::new() });
    }

    /// An entry of `layout(...)`, with its value if it has one.
    pub fn layout(&self, key: &str) -> Option<Option<&Expression>> {
        let mut entries = self.0.iter().flat_map(|qualifier| &qualifier.entries);
        entries.find(|(name, _)| name.text.eq_ignore_ascii_case(key)).map(|(_, value)| value.as_ref())
    }
}

/// A variable, a parameter or a member.
#[derive(Debug, Clone)]
pub struct Variable {
    pub qualifiers: Qualifiers,
    pub ty: TypeName,
    /// Its text is empty for a parameter with no name.
    pub name: Name,
    pub initializer: Option<Expression>,
    pub shape: Shape,
    /// The `,` or `;` after it.
    pub end: Origin,
}

impl Variable {
    /// One of our own, with no qualifiers and no value.
    pub fn plain(ty: TypeName, name: Name, shape: Shape) -> Self {
        Self { qualifiers: Qualifiers::default(), ty, end: name.at, name, initializer: None, shape }
    }
}

#[derive(Debug, Clone)]
pub struct Function {
    pub qualifiers: Qualifiers,
    pub result: TypeName,
    pub result_shape: Shape,
    pub name: Name,
    pub parameters: Vec<Variable>,
    /// None for a prototype.
    pub body: Option<Vec<Statement>>,
    pub extent: Extent,
}

/// An interface block.
#[derive(Debug, Clone)]
pub struct Block {
    pub qualifiers: Qualifiers,
    pub name: Name,
    pub members: Vec<Variable>,
    /// Its name, and any lengths.
    pub instance: Option<TypeName>,
}

#[derive(Debug, Clone)]
pub enum Statement {
    Variable(Variable),
    Struct(Name, Vec<Variable>),
    Block(Block),
    /// `layout(points) in;` or `invariant gl_Position;`
    Qualify(Qualifiers, Vec<Name>),
    Function(Function),
    Expression(Expression),
    Scope(Vec<Statement>),
    If {
        condition: Expression,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    For {
        condition: Option<Expression>,
        step: Option<Expression>,
        body: Vec<Statement>,
        extent: Extent,
    },
    Do {
        body: Vec<Statement>,
        condition: Expression,
        extent: Extent,
    },
    Switch(Expression, Vec<Statement>),
    /// `case` with its value, or `default`.
    Label(Name, Option<Expression>),
    /// `return`, `break`, `continue` or `discard`.
    Jump(Name, Option<Expression>),
    /// GLSL of our own.
    Own(String),
}
