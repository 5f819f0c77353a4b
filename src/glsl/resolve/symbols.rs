//! Everything that a shader names, its own and built in.

use crate::glsl::origin::{Origin, Text};
use crate::glsl::tree::{Expression, Form, Name, Qualifiers};
use crate::glsl::types::{Shape, SymbolId};
use std::collections::{HashMap, HashSet};

#[derive(Debug, Clone, PartialEq)]
pub enum Role {
    Variable,
    /// With every overload of its name.
    Function(Vec<Signature>),
    /// With its members, or those of a block.
    Struct(Vec<Member>),
    /// Declared by GLSL or by us: a variable, a function or a type.
    BuiltIn,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Signature {
    pub result: Shape,
    pub parameters: Vec<Shape>,
    /// The places of those that it writes.
    pub outputs: Vec<usize>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Member {
    pub name: Text,
    pub at: Origin,
    /// The `,` or `;` after it.
    pub end: Origin,
    pub shape: Shape,
}

#[derive(Debug)]
pub struct Symbol {
    pub name: Text,
    /// What the driver is given for it.
    pub spelling: Text,
    pub role: Role,
    pub shape: Shape,
    /// Its declaration, or a built-in's first use.
    pub at: Origin,
    pub is_constant: bool,
    /// Of a constant whole number.
    pub value: Option<i64>,
    /// The functions that use it. None stands for a use outside any.
    pub users: HashSet<Option<SymbolId>>,
    pub first_write: Option<Origin>,
    /// Within its scope, its name is also used for a function or a type.
    pub hides: bool,
}

impl Symbol {
    pub fn new(name: Text, role: Role, shape: Shape, at: Origin) -> Self {
        let users = HashSet::new();
        Self {
            spelling: name.clone(),
            name,
            role,
            shape,
            at,
            is_constant: false,
            value: None,
            users,
            first_write: None,
            hides: false,
        }
    }

    pub fn is_used(&self) -> bool {
        !self.users.is_empty()
    }

    pub fn is_built_in(&self) -> bool {
        self.role == Role::BuiltIn
    }
}

#[derive(Default)]
pub struct Symbols {
    pub all: Vec<Symbol>,
    pub(super) built_ins: HashMap<Text, SymbolId>,
    pub(super) functions: HashMap<Text, SymbolId>,
    /// Every name that follows a dot.
    pub fields: HashSet<Text>,
}

impl std::ops::Index<SymbolId> for Symbols {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.all[id.0]
    }
}

impl std::ops::IndexMut<SymbolId> for Symbols {
    fn index_mut(&mut self, id: SymbolId) -> &mut Symbol {
        &mut self.all[id.0]
    }
}

impl Symbols {
    pub(super) fn add(&mut self, symbol: Symbol) -> SymbolId {
        self.all.push(symbol);
        SymbolId(self.all.len() - 1)
    }

    /// None if the shader does not use it.
    pub fn built_in(&self, name: &str) -> Option<SymbolId> {
        self.built_ins.get(name).copied().filter(|&id| self[id].is_used())
    }

    /// Those that the shader uses.
    pub fn built_ins(&self) -> impl Iterator<Item = &Symbol> {
        self.all.iter().filter(|symbol| symbol.is_built_in() && symbol.is_used())
    }

    pub fn built_ins_mut(&mut self) -> impl Iterator<Item = &mut Symbol> {
        self.all.iter_mut().filter(|symbol| symbol.is_built_in() && symbol.is_used())
    }

    /// Has a built-in written another way. False if the shader does not use it.
    pub fn respell(&mut self, built_in: &str, spelling: &str) -> bool {
        self.built_in(built_in).inspect(|&id| self[id].spelling = spelling.into()).is_some()
    }

    /// What the driver is given for a name.
    pub fn spelling<'a>(&'a self, name: &'a Name) -> &'a str {
        name.symbol.map_or(&name.text, |id| &self[id].spelling)
    }

    /// The built-in that a name stands for, if it stands for one.
    pub fn built_in_name(&self, name: &Name) -> Option<&str> {
        Some(&self[name.symbol?]).filter(|symbol| symbol.is_built_in()).map(|symbol| &*symbol.name)
    }

    pub fn layout_number(&self, qualifiers: &Qualifiers, key: &str) -> Option<u32> {
        self.evaluate(qualifiers.layout(key)??)?.try_into().ok()
    }

    pub fn function(&self, name: &str) -> Option<SymbolId> {
        self.functions.get(name).copied()
    }

    pub fn members(&self, shape: &Shape) -> &[Member] {
        match shape {
            Shape::Struct(id) if let Role::Struct(members) = &self[*id].role => members,
            _ => &[],
        }
    }

    /// False if only functions that never run use it.
    pub fn is_reached(&self, id: SymbolId) -> bool {
        let mut seen = HashSet::from([id]);
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            for &user in &self[id].users {
                match user {
                    Some(function) if !matches!(&*self[function].name, "main" | "mainImage" | "mainCubemap") => {
                        pending.extend(seen.insert(function).then_some(function));
                    }
                    _ => return true,
                }
            }
        }
        false
    }

    /// A type as it is written in a constructor.
    pub fn spell(&self, shape: &Shape) -> Option<String> {
        match shape {
            Shape::Unknown | Shape::Void => None,
            Shape::Numeric(ty) => Some(ty.to_string()),
            Shape::Opaque(name) => Some(name.to_string()),
            Shape::Struct(id) => Some(self[*id].spelling.to_string()),
            Shape::Array(element, _) => {
                let element = self.spell(element)?;
                Some(format!("{element}[]"))
            }
        }
    }

    /// The value of a constant whole number, where that is plain to see.
    pub fn evaluate(&self, expression: &Expression) -> Option<i64> {
        match &expression.form {
            Form::Literal(text) => crate::glsl::lexer::whole_number(text),
            Form::Name(name) => self[name.symbol?].value,
            Form::Bracketed(inner) => self.evaluate(inner),
            Form::Length(array) => array.shape.length()?.try_into().ok(),
            Form::Prefix(operator, inner) if **operator == *"-" => self.evaluate(inner)?.checked_neg(),
            Form::Call(callee, arguments) if callee.name.is("int") || callee.name.is("uint") => {
                self.evaluate(arguments.first()?)
            }
            Form::Binary(operator, operands) => {
                let (left, right) = (self.evaluate(&operands[0])?, self.evaluate(&operands[1])?);
                let value = match &**operator {
                    "+" => left.checked_add(right),
                    "-" => left.checked_sub(right),
                    "*" => left.checked_mul(right),
                    "/" => left.checked_div(right),
                    "%" => left.checked_rem(right),
                    "<<" => left.checked_shl(right.try_into().ok()?),
                    ">>" => left.checked_shr(right.try_into().ok()?),
                    _ => None,
                };
                // GLSL would wrap round.
                value.filter(|&value| i32::try_from(value).is_ok())
            }
            _ => None,
        }
    }
}
