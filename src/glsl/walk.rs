//! Visits every part of a tree.

use super::origin::Extent;
use super::tree::{Expression, Form, Function, Statement, TypeName, Variable};

impl Expression {
    pub fn for_each_child(&mut self, mut visit: impl FnMut(&mut Self)) {
        match &mut self.form {
            Form::Literal(_) | Form::Name(_) | Form::Own(_) => {}
            Form::Call(callee, arguments) => callee.expressions().chain(arguments).for_each(visit),
            Form::Field(inner, _)
            | Form::Length(inner)
            | Form::Prefix(_, inner)
            | Form::Postfix(_, inner)
            | Form::Bracketed(inner) => visit(inner),
            Form::Index(base, index) => {
                visit(base);
                visit(index);
            }
            Form::Binary(_, operands) => operands.iter_mut().for_each(visit),
            Form::Choice(operands) => operands.iter_mut().for_each(visit),
            Form::Braces(parts) => parts.iter_mut().for_each(visit),
        }
    }

    /// Its parts first, and then itself.
    pub fn walk(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        self.for_each_child(|child| child.walk(visit));
        visit(self);
    }

    /// From its first word to its last, without any closing brackets after that.
    pub fn extent(&mut self) -> Extent {
        let mut extent = Extent::from(self.start());
        self.walk(&mut |part| {
            extent.include(part.at);
            if let Form::Field(_, field) = &part.form {
                extent.include(field.at);
            }
        });
        extent
    }
}

impl TypeName {
    pub fn expressions(&mut self) -> impl Iterator<Item = &mut Expression> {
        self.lengths.iter_mut().flatten()
    }
}

impl Variable {
    fn expressions(&mut self) -> impl Iterator<Item = &mut Expression> {
        self.ty.expressions().chain(&mut self.initializer)
    }
}

impl Statement {
    /// Those that it holds itself, and not through its bodies.
    pub fn expressions(&mut self) -> Vec<&mut Expression> {
        match self {
            Self::Variable(variable) => variable.expressions().collect(),
            Self::Struct(_, members) => members.iter_mut().flat_map(Variable::expressions).collect(),
            Self::Expression(value) | Self::Switch(value, _) => vec![value],
            Self::If { condition, .. } | Self::Do { condition, .. } => vec![condition],
            Self::For { condition, step, .. } => condition.iter_mut().chain(step).collect(),
            Self::Label(_, value) | Self::Jump(_, value) => value.iter_mut().collect(),
            Self::Block(_) | Self::Qualify(..) | Self::Function(_) | Self::Scope(_) | Self::Own(_) => Vec::new(),
        }
    }

    pub fn bodies(&mut self) -> Vec<&mut Vec<Self>> {
        match self {
            Self::Function(function) => function.body.iter_mut().collect(),
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Scope(body) | Self::For { body, .. } | Self::Do { body, .. } | Self::Switch(_, body) => vec![body],
            _ => Vec::new(),
        }
    }
}

pub fn statements(list: &mut [Statement], visit: &mut dyn FnMut(&mut Statement)) {
    for statement in list {
        visit(statement);
        for body in statement.bodies() {
            statements(body, visit);
        }
    }
}

pub fn expressions(list: &mut [Statement], visit: &mut dyn FnMut(&mut Expression)) {
    statements(list, &mut |statement| statement.expressions().into_iter().for_each(|root| root.walk(visit)));
}

/// Of a list itself, and not of its bodies.
pub fn variables(list: &mut [Statement]) -> impl Iterator<Item = &mut Variable> {
    list.iter_mut().filter_map(|statement| if let Statement::Variable(it) = statement { Some(it) } else { None })
}

pub fn functions(list: &mut [Statement]) -> impl Iterator<Item = &mut Function> {
    list.iter_mut().filter_map(|statement| if let Statement::Function(it) = statement { Some(it) } else { None })
}
