//! Writes out the conversions that NVIDIA's compiler makes unasked.

use crate::base::{Base, Type};
use crate::diagnostic::Report;
use crate::glsl::origin::Sources;
use crate::glsl::resolve::library::COMPARISONS;
use crate::glsl::tree::{Expression, Form, Statement};
use crate::glsl::types::Shape;
use crate::glsl::unit::Unit;
use crate::glsl::walk;

const BOOL: Type = Type::vector(Base::Bool, 1);

struct Converter<'a> {
    /// With no `#version`, NVIDIA's compiler follows Cg's rules and only warns.
    follows_cg: bool,
    /// Before GLSL 4.20, which made some of these legal.
    is_old: bool,
    sources: &'a Sources,
    notes: &'a mut Report,
}

pub fn write_out(unit: &mut Unit) {
    let (follows_cg, is_old) = (unit.version.is_none(), unit.declared_version() < 420);
    let Unit { tree, symbols, sources, notes, .. } = unit;
    let mut converter = Converter { follows_cg, is_old, sources, notes };
    for function in walk::functions(tree) {
        let (Some(result), Some(body)) = (function.result_shape.numeric(), &mut function.body) else { continue };
        walk::statements(body, &mut |statement| {
            if let Statement::Jump(_, Some(value)) = statement {
                converter.returned(value, result);
            }
        });
    }
    walk::statements(tree, &mut |statement| converter.statement(statement));
    walk::expressions(tree, &mut |expression| match &mut expression.form {
        Form::Call(callee, arguments) => {
            converter.arguments(symbols.built_in_name(&callee.name).unwrap_or(""), arguments);
        }
        Form::Field(..) => converter.scalar_swizzle(expression),
        form => converter.operands(form),
    });
}

/// Dropping components, spreading a scalar, or dropping a fraction.
fn only_cg_converts(from: Type, to: Type) -> bool {
    let fits = !from.is_matrix() && !to.is_matrix() && (from.rows >= to.rows || from.rows == 1);
    fits && (from.rows != to.rows || from.base > to.base || from.base == Base::Bool && to.base != Base::Bool)
}

impl Converter<'_> {
    fn convert(&mut self, value: &mut Expression, to: Type, is_legal: bool) {
        if let Some(from) = value.shape.numeric().filter(|_| !is_legal) {
            let what = format!("using {from} where {to} is needed");
            self.notes.add(self.sources.not_portable(value.start(), what, format!("write `{to}(...)` around it")));
        }
        value.pass_to(to, &[]);
        value.shape = Shape::Numeric(to);
    }

    fn returned(&mut self, value: &mut Expression, to: Type) {
        let Some(from) = value.shape.numeric() else { return };
        if from.rows == to.rows && from.base != Base::Bool && from.base < to.base {
            self.convert(value, to, !self.is_old);
        } else {
            self.assigned(value, &Shape::Numeric(to));
        }
    }

    fn assigned(&mut self, value: &mut Expression, target: &Shape) {
        if let Some((from, to)) = value.shape.numeric().zip(target.numeric())
            && self.follows_cg
            && only_cg_converts(from, to)
        {
            self.convert(value, to, false);
        }
    }

    /// Numbers that stand for truth values, as in `if (uMode && !uAmount)`.
    fn tested(&mut self, value: &mut Expression) {
        if self.follows_cg && value.shape.numeric().is_some_and(|ty| ty.components() == 1 && ty != BOOL) {
            self.convert(value, BOOL, false);
        }
    }

    fn statement(&mut self, statement: &mut Statement) {
        match statement {
            Statement::Variable(variable) => {
                variable.initializer.iter_mut().for_each(|value| self.assigned(value, &variable.shape));
            }
            Statement::If { condition, .. }
            | Statement::Do { condition, .. }
            | Statement::For { condition: Some(condition), .. } => self.tested(condition),
            _ => {}
        }
    }

    fn operands(&mut self, form: &mut Form) {
        match form {
            Form::Prefix(operator, operand) if **operator == *"!" => self.tested(operand),
            Form::Choice(operands) => self.tested(&mut operands[0]),
            Form::Binary(operator, operands) => {
                let [left, right] = &mut **operands;
                let is_scalar = right.shape.numeric().is_some_and(|ty| ty.rows == 1);
                match &**operator {
                    "&&" | "||" | "^^" => [left, right].into_iter().for_each(|operand| self.tested(operand)),
                    "=" => self.assigned(right, &left.shape),
                    "+=" | "-=" | "*=" | "/=" if !is_scalar => self.assigned(right, &left.shape),
                    _ => {}
                }
            }
            _ => {}
        }
    }

    /// Scalars given to a built-in function that has no overload for them beside a vector, as in `pow(vec2, float)`.
    fn arguments(&mut self, function: &str, arguments: &mut [Expression]) {
        // The arguments that may be scalars, so long as all of them are.
        let optional: &[usize] = match function {
            "pow" | "atan" | "distance" | "dot" => &[],
            "min" | "max" | "mod" => &[1],
            "clamp" => &[1, 2],
            "mix" => &[2],
            "step" => &[0],
            "smoothstep" => &[0, 1],
            _ if COMPARISONS.has(function) => &[],
            _ => return,
        };
        let Some(types) = arguments.iter().map(|it| it.shape.numeric()).collect::<Option<Vec<Type>>>() else { return };
        let Some(&to) = types.iter().find(|ty| ty.rows > 1 && !ty.is_matrix()) else { return };
        let scalars: Vec<usize> = (0..types.len()).filter(|&index| types[index].components() == 1).collect();
        if function == "mix" && scalars == optional && types[2] == BOOL {
            self.convert(&mut arguments[2], Type::vector(Base::Float, 1), false);
        } else if scalars != optional {
            scalars.into_iter().for_each(|index| self.convert(&mut arguments[index], to, false));
        }
    }

    fn scalar_swizzle(&mut self, expression: &mut Expression) {
        let Form::Field(whole, field) = &mut expression.form else { return };
        let is_scalar = whole.shape.numeric().is_some_and(|ty| ty.components() == 1);
        let picks_only_component = field.text.chars().all(|c| "xrs".contains(c));
        let Some(result) = expression.shape.numeric().filter(|_| is_scalar && picks_only_component) else { return };
        if self.is_old {
            self.notes.add(self.sources.not_portable(field.at, "a swizzle of a scalar", "use a constructor"));
        }
        *expression = std::mem::replace(whole, Expression::own("", field.at));
        if result.rows > 1 {
            self.convert(expression, result, true);
        }
    }
}
