//! Reports the assignments within an expression, and what calls write to their arguments.

use super::Marker;
use crate::glsl::instrument::keeper::Duty;
use crate::glsl::instrument::parts::parts;
use crate::glsl::instrument::sites::Role;
use crate::glsl::restore_user_names;
use crate::glsl::tree::{Expression, Form};
use crate::glsl::types::Shape;
use crate::glsl::vocabulary::is_assignment;

impl Marker<'_> {
    pub(super) fn expression(&mut self, expression: &mut Expression) {
        let assigned = assigned_by(&expression.form).map(|target| (describe(target), target.start()));
        let outputs: Vec<Expression> = match &expression.form {
            Form::Call(_, arguments) => arguments.iter().filter(|argument| argument.is_output).cloned().collect(),
            _ => Vec::new(),
        };
        expression.for_each_child(|child| self.expression(child));
        self.tell_of_caller(expression);
        self.report_outputs(expression, outputs);
        let Some((name, at)) = assigned.filter(|(_, at)| self.unit.sources.is_the_users(*at)) else { return };
        let shape = expression.shape.clone();
        if let Form::Postfix(operator, _) = &expression.form {
            let change = if **operator == *"++" { "1" } else { "-1" };
            let Some(function) = self.keeper.function(self.unit, Duty::ReportChanged, &shape) else { return };
            let site = self.site(Role::Assignment, name, at, parts(self.unit, &shape).unwrap_or_default());
            expression.pass_to(function, &[&site.to_string(), change]);
        } else {
            self.wrap(expression, &shape, Role::Assignment, name, at);
        }
    }

    pub(super) fn tell_of_caller(&mut self, expression: &mut Expression) {
        if let Form::Call(callee, arguments) = &mut expression.form
            && callee.name.symbol.is_some_and(|id| self.told_of_callers.contains(&id))
        {
            let site = self.site(Role::Call, &*callee.name.text, callee.name.at, Vec::new());
            arguments.push(Expression::own(site.to_string(), callee.name.at));
        }
    }

    /// Each output is read again after the call, so one whose index has an effect of its own is left out.
    fn report_outputs(&mut self, call: &mut Expression, mut outputs: Vec<Expression>) {
        outputs.retain_mut(|output| has_no_effects(self, output));
        if outputs.is_empty() {
            return;
        }
        let (at, shape) = (call.at, call.shape.clone());
        let holder = self.keeper.function(self.unit, Duty::Hold, &shape);
        if holder.is_none() && shape != Shape::Void {
            return;
        }
        for output in &mut outputs {
            let (name, shape, at) = (describe(output), output.shape.clone(), output.start());
            self.wrap(output, &shape, Role::Assignment, name, at);
        }
        outputs.push(Expression::own(if holder.is_some() { "true" } else { "glib_Nothing()" }, at));
        match holder {
            Some(holder) => {
                call.pass_to(holder, &[]);
                if let Form::Call(_, arguments) = &mut call.form {
                    arguments.extend(in_sequence(outputs).map(|form| Expression::new(form, at)));
                }
            }
            None => call.replace_with(|call| {
                outputs.insert(0, call);
                in_sequence(outputs).unwrap_or(Form::Own(String::new()))
            }),
        }
    }
}

fn assigned_by(form: &Form) -> Option<&Expression> {
    match form {
        Form::Binary(operator, operands) if is_assignment(operator) => Some(&operands[0]),
        Form::Prefix(operator, operand) | Form::Postfix(operator, operand) if matches!(&**operator, "++" | "--") => {
            Some(operand)
        }
        _ => None,
    }
}

fn has_no_effects(marker: &Marker<'_>, expression: &mut Expression) -> bool {
    let mut has_effects = false;
    expression.walk(&mut |part| {
        let is_own = |id| !marker.unit.symbols[id].is_built_in();
        let calls_own = matches!(&part.form, Form::Call(callee, _) if callee.name.symbol.is_some_and(is_own));
        has_effects |= calls_own || assigned_by(&part.form).is_some();
    });
    !has_effects
}

/// `(a, b, c)`
fn in_sequence(expressions: Vec<Expression>) -> Option<Form> {
    let join = |left: Expression, right: Expression| {
        let at = right.at;
        Expression::new(Form::Binary(",".into(), Box::new([left, right])), at)
    };
    expressions.into_iter().reduce(join).map(|sequence| Form::Bracketed(Box::new(sequence)))
}

/// A target of assignment, near enough as the user wrote it.
fn describe(expression: &Expression) -> String {
    match &expression.form {
        Form::Literal(text) => text.to_string(),
        Form::Name(name) => name.text.to_string(),
        Form::Field(whole, field) => format!("{}.{}", describe(whole), restore_user_names(&field.text)),
        Form::Index(whole, index) => format!("{}[{}]", describe(whole), describe(index)),
        Form::Prefix(operator, operand) => format!("{operator}{}", describe(operand)),
        Form::Postfix(operator, operand) => format!("{}{operator}", describe(operand)),
        Form::Binary(operator, operands) => format!("{} {operator} {}", describe(&operands[0]), describe(&operands[1])),
        Form::Bracketed(inner) => format!("({})", describe(inner)),
        Form::Call(callee, arguments) => {
            format!("{}({})", callee.name.text, arguments.iter().map(describe).collect::<Vec<_>>().join(", "))
        }
        _ => "…".to_owned(),
    }
}
