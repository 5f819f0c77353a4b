//! The values that the user has set, over the script's own.

use super::{Parameter, Plan};
use crate::base::digest::Digest;
use crate::diagnostic::{did_you_mean, plural};
use crate::script::{Choice, Widget};
use std::collections::HashMap;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Values {
    moved: HashMap<Digest, Moved>,
    loose: HashMap<Digest, Vec<f64>>,
}

#[derive(Debug, Clone, PartialEq)]
struct Moved {
    value: Vec<f64>,
    /// The script's value at the time. Editing it there takes the control back.
    default: Option<Vec<f64>>,
}

impl Values {
    pub fn get<'a>(&'a self, parameter: &'a Parameter) -> Option<&'a [f64]> {
        self.moved
            .get(&parameter.key)
            .filter(|moved| moved.default.as_deref() == parameter.default())
            .map(|moved| moved.value.as_slice())
            .or(parameter.default())
            .or_else(|| self.loose.get(&parameter.key).map(Vec::as_slice))
    }

    pub fn is_moved(&self, parameter: &Parameter) -> bool {
        self.get(parameter) != parameter.default()
    }

    pub fn set(&mut self, parameter: &Parameter, mut value: Vec<f64>) {
        if let Some(ceiling) = parameter.ceiling {
            value.iter_mut().for_each(|number| *number = number.clamp(0.0, ceiling));
        }
        self.moved.insert(parameter.key, Moved { value, default: parameter.default().map(<[f64]>::to_vec) });
    }

    /// For the literals that are being dragged, whose parameter may be in a plan that has yet to come.
    pub fn set_loose(&mut self, key: Digest, value: Vec<f64>) {
        self.loose.insert(key, value);
    }

    pub fn reset(&mut self, parameter: &Parameter) {
        self.moved.remove(&parameter.key);
    }

    /// Forgets the values whose default has been edited. One whose control is gone is kept: it may be half typed.
    pub fn carry_over(&mut self, plan: &Plan) {
        self.loose.retain(|key, _| plan.parameters.iter().any(|parameter| parameter.key == *key));
        for parameter in &plan.parameters {
            let is_edited =
                |moved: &Moved| parameter.default().is_some_and(|default| moved.default.as_deref() != Some(default));
            if self.moved.get(&parameter.key).is_some_and(is_edited) {
                self.reset(parameter);
            }
        }
    }

    /// Sets every parameter that `[PROGRAM.]NAME` names.
    pub fn assign(&mut self, plan: &Plan, name: &str, value: &[f64]) -> Result<(), String> {
        for parameter in named(plan, name)? {
            let components = parameter.ty.map_or(value.len(), |ty| ty.components());
            let is_color =
                matches!((value.len(), components), (3, 4) | (4, 3)) && parameter.ty.is_some_and(|ty| !ty.is_matrix());
            let fits =
                value.len() == components || is_color || parameter.is_array && value.len().is_multiple_of(components);
            if !fits || value.is_empty() {
                return Err(format!("`{name}` takes {}, not {}", plural(components, "number"), value.len()));
            } else if let Some(ceiling) = parameter.ceiling.filter(|&ceiling| !(0.0..=ceiling).contains(&value[0])) {
                return Err(format!("`{name}` must be from 0 to {ceiling}"));
            }
            if let Some(widget @ Widget::Choice(choices)) = parameter.widget()
                && widget.chosen(value[0].trunc()).is_none()
            {
                let list = |word: fn(&Choice) -> String| choices.iter().map(word).collect::<Vec<_>>().join(", ");
                let [names, numbers] = [list(|choice| choice.name.clone()), list(|choice| choice.value.to_string())];
                return Err(format!("`{name}` is one of {names}, or its number: {numbers}"));
            }
            self.set(parameter, value.to_vec());
        }
        Ok(())
    }
}

/// `[PROGRAM.]NAME=VALUE`, as `--set` takes it.
#[derive(Debug, Clone)]
pub struct Assignment {
    pub name: String,
    pub value: String,
}

impl std::str::FromStr for Assignment {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, as in uGain=0.5")?;
        Ok(Self { name: name.trim().to_owned(), value: value.trim().to_owned() })
    }
}

impl Assignment {
    /// Reads numbers, `true` and `false`, or the name of one of the parameter's choices.
    pub fn numbers(&self, text: &str, plan: &Plan) -> Result<Vec<f64>, String> {
        let choices = match named(plan, &self.name)?[0].widget() {
            Some(Widget::Choice(choices)) => choices.as_slice(),
            _ => &[],
        };
        let chosen = |word: &str| {
            choices.iter().find(|choice| choice.name.eq_ignore_ascii_case(word)).map(|choice| choice.value)
        };
        // A choice's name may have spaces in it.
        if let Some(value) = chosen(text).filter(|_| text.parse::<f64>().is_err()) {
            return Ok(vec![value]);
        }
        let read = |word: &str| {
            let flag = ["false", "true"].into_iter().position(|name| name.eq_ignore_ascii_case(word));
            let number = word.parse().ok().filter(|number: &f64| number.is_finite());
            let number = number.or(chosen(word)).or(flag.map(|flag| flag as f64));
            let names: Vec<&str> = choices.iter().map(|choice| choice.name.as_str()).collect();
            let others =
                if names.is_empty() { "true or false".to_owned() } else { format!("one of {}", names.join(", ")) };
            number.ok_or_else(|| format!("`{word}` is not a number, nor {others}"))
        };
        text.split([',', ' ']).filter(|word| !word.is_empty()).map(read).collect()
    }

    pub fn apply(&self, plan: &Plan, values: &mut Values) -> Result<(), String> {
        values.assign(plan, &self.name, &self.numbers(&self.value, plan)?)
    }
}

fn named<'a>(plan: &'a Plan, name: &str) -> Result<Vec<&'a Parameter>, String> {
    let is_named = |parameter: &&Parameter| match name.strip_suffix(&parameter.name) {
        Some(prefix) => {
            prefix.is_empty()
                || prefix.strip_suffix('.').is_some_and(|p| p == parameter.program || p == parameter.group)
        }
        None => false,
    };
    let found: Vec<&Parameter> = plan.parameters.iter().filter(is_named).collect();
    if !found.is_empty() {
        return Ok(found);
    }
    let bare = name.rsplit('.').next().unwrap_or(name);
    if plan.programs.iter().any(|(shaders, _)| shaders.uniform(bare).is_some_and(|uniform| uniform.opaque().is_some()))
    {
        return Err(format!("`{name}` names a texture unit, which only the script can change"));
    }
    let own = plan.parameters.iter().filter(|parameter| parameter.automatic.is_none() && !parameter.is_repeat);
    let names: Vec<String> =
        own.flat_map(|parameter| [parameter.name.clone(), format!("{}.{}", parameter.group, parameter.name)]).collect();
    let listed: Vec<&str> = names.iter().skip(1).step_by(2).take(12).map(String::as_str).collect();
    let hint = did_you_mean(name, names.iter().map(String::as_str)).unwrap_or_else(|| match listed[..] {
        [] => "it has none to set".into(),
        _ => format!("it has {}", listed.join(", ")),
    });
    Err(format!("the scene has no uniform `{name}`; {hint}"))
}
