//! The symbols and types in an expression.

use super::symbols::Role;
use super::{Resolver, library};
use crate::base::Type;
use crate::glsl::channel_number;
use crate::glsl::dialect::Dialect;
use crate::glsl::tree::{Expression, Form, Name, TypeName};
use crate::glsl::types::{Shape, is_swizzle};
use crate::glsl::vocabulary::is_assignment;

impl Resolver<'_> {
    pub(super) fn expression(&mut self, expression: &mut Expression) {
        let mut is_constant = true;
        if let Form::Call(_, arguments) = &mut expression.form {
            arguments.iter_mut().for_each(|argument| self.expression(argument));
            is_constant = arguments.iter().all(|argument| argument.is_constant);
        } else {
            expression.for_each_child(|child| {
                self.expression(child);
                is_constant &= child.is_constant;
            });
        }
        expression.shape = match &mut expression.form {
            Form::Literal(text) => Shape::Numeric(Type::of_literal(text)),
            Form::Name(name) => {
                self.value(name);
                is_constant = name.symbol.is_some_and(|id| self.symbols[id].is_constant);
                name.symbol.map(|id| self.symbols[id].shape.clone()).unwrap_or_default()
            }
            Form::Call(callee, arguments) => {
                let (shape, is_pure) = self.call(callee, arguments);
                is_constant &= is_pure;
                shape
            }
            Form::Field(whole, field) => self.field(&whole.shape, field),
            Form::Length(_) => {
                is_constant = true;
                Shape::INT
            }
            Form::Index(whole, _) => whole.shape.element(),
            Form::Prefix(operator, _) if **operator == *"!" => Shape::BOOL,
            Form::Prefix(operator, operand) | Form::Postfix(operator, operand) => {
                if matches!(&**operator, "++" | "--") {
                    self.note_write(operand);
                }
                operand.shape.clone()
            }
            Form::Binary(operator, operands) => {
                if is_assignment(operator) {
                    self.note_write(&operands[0]);
                }
                is_constant &= **operator != *",";
                binary(operator, &operands[0].shape, &operands[1].shape)
            }
            Form::Choice(operands) => match (operands[1].shape.numeric(), operands[2].shape.numeric()) {
                (Some(then), Some(otherwise)) => then.combine(otherwise, false).into(),
                _ if operands[1].shape == operands[2].shape => operands[1].shape.clone(),
                _ => Shape::Unknown,
            },
            Form::Bracketed(inner) => inner.shape.clone(),
            Form::Braces(parts) => Shape::Array(Box::default(), Some(parts.len())),
            Form::Own(_) => Shape::Unknown,
        };
        expression.is_constant = is_constant;
    }

    fn value(&mut self, name: &mut Name) {
        if let Some(id) = self.innermost(&name.text).or(self
            .symbols
            .built_ins
            .get(&name.text)
            .copied()
            .filter(|_| name.text.starts_with("gl_")))
        {
            return self.note_use(name, id);
        }
        let channel = channel_number(&name.text).map(|number| library::sampler(self.setting.channels[number]));
        match channel.or_else(|| library::variable(&name.text, self.setting.stage)) {
            Some(shape) => _ = self.use_built_in(name, shape),
            None if self.setting.has_extensions && name.text.starts_with("gl_") => {}
            None => self.unknown(name, "declared"),
        }
    }

    fn note_write(&mut self, target: &Expression) {
        match &target.form {
            Form::Field(whole, _) | Form::Index(whole, _) | Form::Bracketed(whole) => self.note_write(whole),
            Form::Name(Name { symbol: Some(id), at, .. }) => _ = self.symbols[*id].first_write.get_or_insert(*at),
            _ => {}
        }
    }

    fn field(&mut self, whole: &Shape, field: &Name) -> Shape {
        self.symbols.fields.insert(field.text.clone());
        match whole {
            Shape::Numeric(ty) if is_swizzle(&field.text) => Shape::vector(ty.base, field.text.len()),
            _ if field.text.starts_with("gl_") => {
                library::variable(&field.text, self.setting.stage).unwrap_or_default()
            }
            Shape::Struct(id) => self.member_shapes.get(&(*id, field.text.clone())).cloned().unwrap_or_default(),
            _ => Shape::Unknown,
        }
    }

    fn is_built_in_function(&self, name: &str) -> bool {
        let is_assertion = self.setting.dialect == Dialect::WebGl && name == library::ASSERTION;
        is_assertion || self.symbols.built_ins.contains_key(name) || library::is_function(name)
    }

    /// Its type, and whether constant arguments make it constant.
    fn call(&mut self, callee: &mut TypeName, arguments: &mut [Expression]) -> (Shape, bool) {
        let text = callee.name.text.clone();
        // NVIDIA lets a variable and a function share a name.
        let hiding = self.innermost(&text).filter(|&id| self.symbols[id].role == Role::Variable);
        let own = self.symbols.function(&text);
        if own.is_none()
            && let Some(element) = self.named_type(&mut callee.name)
        {
            let mut shape = self.with_lengths(element, callee);
            if let Shape::Array(_, length) = &mut shape {
                *length = Some(arguments.len());
            }
            return (shape, true);
        }
        let shapes: Vec<&Shape> = arguments.iter().map(|argument| &argument.shape).collect();
        let best = own.and_then(|id| self.overloads.best(&self.symbols, id, &shapes));
        // A call that fits none of the user's overloads means the built-in.
        let is_built_in = best.is_none() && self.is_built_in_function(&text);
        if let Some(id) = hiding.filter(|_| is_built_in || own.is_some()) {
            self.symbols[id].hides = true;
        }
        if is_built_in {
            self.use_built_in(&mut callee.name, Shape::Unknown);
            let is_pure = library::is_pure(&text) && !self.setting.dialect.supplies(&text);
            let result = library::result(&text, &shapes);
            for argument in arguments.iter_mut().skip(library::first_output(&text).unwrap_or(usize::MAX)) {
                self.note_write(argument);
                argument.is_output = true;
            }
            return (result, is_pure);
        }
        match own.or(hiding) {
            Some(id) => self.note_use(&mut callee.name, id),
            None if self.setting.has_extensions => {}
            None => self.unknown(&callee.name, "declared"),
        }
        let Some(signature) = best else { return (Shape::Unknown, false) };
        for place in signature.outputs {
            self.note_write(&arguments[place]);
            arguments[place].is_output = true;
        }
        (signature.result, false)
    }
}

fn binary(operator: &str, left: &Shape, right: &Shape) -> Shape {
    match operator {
        "," => right.clone(),
        "==" | "!=" | "<" | ">" | "<=" | ">=" | "&&" | "||" | "^^" => Shape::BOOL,
        _ if is_assignment(operator) || matches!(operator, "<<" | ">>") => left.clone(),
        _ => left.numeric().zip(right.numeric()).and_then(|(left, right)| left.combine(right, operator == "*")).into(),
    }
}
