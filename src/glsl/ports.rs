//! A stage's own inputs and outputs.

use super::additions::Direction;
use super::tree::{Expression, Qualifiers, Statement, Variable};
use super::types::SymbolId;
use super::unit::Unit;
use crate::base::{Stage, Type};

/// A declaration as it was when it was listed.
pub struct Port {
    /// In the tree.
    pub place: usize,
    pub id: SymbolId,
    pub variable: Variable,
    pub location: Option<u32>,
    pub is_used: bool,
}

impl Port {
    pub fn name(&self) -> &str {
        &self.variable.name.text
    }

    pub fn has(&self, qualifier: &str) -> bool {
        self.variable.qualifiers.has(qualifier)
    }

    /// Its own, or that of its elements.
    pub fn element_type(&self) -> Option<Type> {
        self.variable.shape.innermost().numeric()
    }

    /// 1 for what is no array, or one of unknown length.
    pub fn elements(&self) -> usize {
        self.variable.shape.length().filter(|_| self.variable.shape.numeric().is_none()).unwrap_or(1)
    }
}

fn direction(stage: Stage, qualifiers: &Qualifiers) -> Option<Direction> {
    if qualifiers.has("in") || qualifiers.has("attribute") {
        Some(Direction::In)
    } else if qualifiers.has("out") {
        Some(Direction::Out)
    } else {
        qualifiers.has("varying").then_some(if stage == Stage::Fragment { Direction::In } else { Direction::Out })
    }
}

impl Unit {
    pub fn ports(&self, wanted: Direction) -> Vec<Port> {
        let describe = |(place, statement): (usize, &Statement)| {
            let Statement::Variable(variable) = statement else { return None };
            let id = variable.name.symbol.filter(|_| direction(self.stage, &variable.qualifiers) == Some(wanted))?;
            let location = self.symbols.layout_number(&variable.qualifiers, "location");
            Some(Port { place, id, variable: variable.clone(), location, is_used: self.symbols[id].is_used() })
        };
        self.tree.iter().enumerate().filter_map(describe).collect()
    }

    pub fn change_port(&mut self, port: &Port, change: impl FnOnce(&mut Variable)) {
        if let Statement::Variable(variable) = &mut self.tree[port.place] {
            change(variable);
        }
    }

    /// Turns a port into a plain global, which starts as the constructor of its type would make of `arguments`.
    pub fn make_private(&mut self, port: &Port, arguments: &str) {
        const LARGEST_PATCH: &str = "32";
        self.change_port(port, |variable| {
            let at = variable.name.at;
            variable.qualifiers = Qualifiers::default();
            if let Some(length @ None) = variable.ty.lengths.first_mut() {
                *length = Some(Expression::own(LARGEST_PATCH, at));
            } else if let Some(ty) = variable.shape.numeric() {
                let arguments = if ty.is_matrix() { "0" } else { arguments };
                variable.initializer.get_or_insert_with(|| Expression::own(format!("{ty}({arguments})"), at));
            }
        });
    }
}
