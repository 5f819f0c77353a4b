//! Makes a stage report each value that it computes, and enough of its course to tell calls and turns apart.

mod expressions;

use super::keeper::{Duty, Keeper, report};
use super::parts::{Part, parts};
use super::sites::{Guard, Role, Scope, ScopeId, Site, SiteId, Sites, Stretch};
use crate::base::digest::{Digest, digest};
use crate::base::{Base, Type};
use crate::glsl::origin::{Extent, Origin};
use crate::glsl::tree::{Expression, Form, Function, Name, Statement, TypeName, Variable};
use crate::glsl::types::{Shape, SymbolId};
use crate::glsl::unit::Unit;
use crate::glsl::{Entry, walk};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct Marks {
    pub sites: Sites,
    /// The statements that report each global, to be run once it has its value.
    pub globals: HashMap<SymbolId, String>,
}

struct Marker<'a> {
    unit: &'a Unit,
    marks: Marks,
    keeper: Keeper,
    /// The functions that are given one more argument: the site that calls them.
    told_of_callers: HashSet<SymbolId>,
    /// The stage runs on after a `discard`, so its loops must be made to end.
    discards: bool,
    /// The function that is being marked, with its result.
    function: (ScopeId, Shape),
    /// The loop whose first line is being marked.
    heads: Option<ScopeId>,
}

pub fn mark(unit: &mut Unit, discards: bool) -> Marks {
    let mut tree = std::mem::take(&mut unit.tree);
    let mut marker = Marker {
        told_of_callers: told_of_callers(unit, &mut tree),
        unit,
        marks: Marks::default(),
        keeper: Keeper::default(),
        discards,
        function: (0, Shape::Void),
        heads: None,
    };
    let mut marked = Vec::new();
    for mut statement in tree {
        marker.global(&mut statement);
        marked.extend([Statement::Own(std::mem::take(&mut marker.keeper.pending)), statement]);
    }
    let marks = marker.marks;
    unit.tree = marked;
    marks
}

/// All but those whose form is fixed: entry points, subroutines, and what an importer wrote.
fn told_of_callers(unit: &Unit, tree: &mut [Statement]) -> HashSet<SymbolId> {
    let entry = unit.entry.map_or("main", Entry::function);
    let (mut all, mut fixed) = (HashSet::new(), HashSet::new());
    for Function { name, qualifiers, .. } in walk::functions(tree) {
        let is_fixed = name.is(entry) || qualifiers.has("subroutine") || !unit.sources.is_the_users(name.at);
        if is_fixed { &mut fixed } else { &mut all }.extend(name.symbol);
    }
    &all - &fixed
}

impl Marker<'_> {
    fn site(&mut self, role: Role, name: impl Into<String>, at: Origin, parts: Vec<Part>) -> SiteId {
        let site = Site { role, name: name.into(), at: self.unit.sources.seen(at), parts, heads: self.heads };
        self.marks.sites.all.push(site);
        self.marks.sites.all.len() - 1
    }

    /// Adds a statement that reports a site with no value.
    fn passage(&mut self, role: Role, at: Origin, list: &mut Vec<Statement>) -> Guard {
        let site = self.site(role, "", at, Vec::new());
        list.push(Statement::Own(report(site, "", &[])));
        site.into()
    }

    fn scope(&mut self, function: Option<String>, extent: Extent, key: Digest) -> ScopeId {
        self.marks.sites.scopes.push(Scope { function, extent: self.unit.sources.seen(extent), key });
        self.marks.sites.scopes.len() - 1
    }

    /// The statements that report a variable, if it can be reported.
    fn variable(&mut self, role: Role, variable: &Variable) -> Option<String> {
        let name = &variable.name;
        let is_shown = name.symbol.is_some() && !name.text.is_empty() && self.unit.sources.is_the_users(name.at);
        let parts = parts(self.unit, &variable.shape).filter(|_| is_shown)?;
        let site = self.site(role, &*name.text, name.at, parts.clone());
        Some(report(site, self.unit.symbols.spelling(name), &parts))
    }

    fn global(&mut self, statement: &mut Statement) {
        match statement {
            Statement::Struct(name, _) => self.keeper.global_structs.extend(name.symbol),
            Statement::Function(function) => self.function(function),
            Statement::Variable(variable) if variable.initializer.is_some() && !variable.qualifiers.has("uniform") => {
                variable.initializer.iter_mut().for_each(|value| self.expression(value));
                let statements = self.variable(Role::Declaration, variable);
                self.marks.globals.extend(variable.name.symbol.zip(statements));
            }
            _ => {}
        }
    }

    fn function(&mut self, function: &mut Function) {
        let Function { name, parameters, extent, .. } = function;
        let is_told = name.symbol.is_some_and(|id| self.told_of_callers.contains(&id));
        match &mut function.body {
            Some(body) if self.unit.sources.is_the_users(name.at) => {
                let types: Vec<_> = parameters.iter().map(|parameter| &parameter.ty.name.text).collect();
                let scope = self.scope(Some(name.text.to_string()), *extent, digest((&name.text, types)));
                self.function = (scope, function.result_shape.clone());
                let caller = vec![Part::whole(Type::vector(Base::Int, 1))];
                let entry = self.site(Role::Entry(scope), "", name.at, caller.clone());
                let mut start = report(entry, if is_told { "glib_Caller" } else { "-1" }, &caller);
                let given = parameters.iter().filter(|it| !it.qualifiers.has("out") || it.qualifiers.has("in"));
                start.extend(given.filter_map(|parameter| self.variable(Role::Argument, parameter)));
                self.stretch(name.at.into(), entry.into());
                self.statements(body, entry.into());
                body.insert(0, Statement::Own(start));
                if !matches!(body.last(), Some(Statement::Jump(keyword, _)) if keyword.is("return")) {
                    self.passage(Role::Exit(scope), extent.last, body);
                }
            }
            Some(body) => walk::expressions(body, &mut |expression| self.tell_of_caller(expression)),
            None => {}
        }
        if is_told {
            let int = TypeName::plain(Name::new("int", name.at));
            parameters.push(Variable::plain(int, Name::new("glib_Caller", name.at), Shape::INT));
        }
    }

    fn stretch(&mut self, extent: Extent, guard: Guard) {
        self.marks.sites.stretches.push(Stretch { span: self.unit.sources.seen(extent), guard });
    }

    /// `guard` reports whenever the first of them runs. Returns whether they may jump out of their order.
    fn statements(&mut self, list: &mut Vec<Statement>, mut guard: Guard) -> bool {
        // The parser puts a loop in a list of its own, after what its first line declares.
        let own_loop = list.iter().find_map(|statement| match statement {
            Statement::For { extent, .. } => Some(self.loop_scope(*extent)),
            _ => None,
        });
        let (mut may_jump, mut is_in_doubt) = (false, false);
        for mut statement in std::mem::take(list) {
            self.heads = own_loop;
            let extent = own_extent(&mut statement);
            if let Statement::Label(keyword, _) = &statement {
                let at = keyword.at;
                list.push(statement);
                guard = self.passage(Role::Passage, at, list);
                is_in_doubt = false;
                self.stretch(at.into(), guard);
                continue;
            } else if let Some(extent) = extent.filter(|_| std::mem::take(&mut is_in_doubt)) {
                guard = self.passage(Role::Passage, extent.first, list);
            }
            extent.into_iter().for_each(|extent| self.stretch(extent, guard));
            is_in_doubt |= self.statement(statement, guard, list);
            may_jump |= is_in_doubt;
        }
        self.heads = None;
        may_jump
    }

    /// Adds it to `list`, with what reports it. Returns whether what follows it may not run.
    fn statement(&mut self, mut statement: Statement, guard: Guard, list: &mut Vec<Statement>) -> bool {
        statement.expressions().into_iter().for_each(|expression| self.expression(expression));
        let mut after = Vec::new();
        let may_jump = match &mut statement {
            Statement::Variable(variable) => {
                if variable.initializer.is_none() && variable.qualifiers.0.is_empty() {
                    let zero = |ty: Type| Expression::own(format!("{ty}(0)"), variable.name.at);
                    variable.initializer = variable.shape.numeric().map(zero);
                }
                if variable.initializer.is_some() {
                    after.extend(self.variable(Role::Declaration, variable).map(Statement::Own));
                }
                false
            }
            Statement::Scope(body) | Statement::Switch(_, body) => self.statements(body, guard),
            Statement::If { condition, then, otherwise } => {
                let site = self.wrap(condition, &Shape::BOOL, Role::Condition, "if".into(), condition.start());
                let branch = |outcome: bool| site.map_or(guard, |site| Guard { site, outcome: Some(outcome) });
                self.statements(then, branch(true)) | self.statements(otherwise, branch(false))
            }
            Statement::For { condition, body, extent, .. } => {
                let condition = condition.get_or_insert_with(|| Expression::own("true", extent.first));
                let scope = self.heads.unwrap_or_default();
                self.repetition(scope, condition, body, *extent, &mut after)
            }
            Statement::Do { condition, body, extent } => {
                let scope = self.loop_scope(*extent);
                self.repetition(scope, condition, body, *extent, &mut after)
            }
            Statement::Jump(keyword, _) if keyword.is("discard") => {
                let site = self.site(Role::Discard, "discard", keyword.at, Vec::new());
                statement = Statement::Own(format!("glib_Discard({site});"));
                true
            }
            Statement::Jump(keyword, value) if keyword.is("return") => {
                let (scope, shape) = self.function.clone();
                let name = keyword.text.to_string();
                if value.as_mut().and_then(|value| self.wrap(value, &shape, Role::Return, name, keyword.at)).is_none() {
                    self.passage(Role::Exit(scope), keyword.at, list);
                }
                true
            }
            Statement::Jump(..) => true,
            _ => false,
        };
        list.push(statement);
        list.append(&mut after);
        may_jump
    }

    fn loop_scope(&mut self, extent: Extent) -> ScopeId {
        let (scopes, function) = (&self.marks.sites.scopes, self.function.0);
        let key = digest((scopes[function].key, scopes.len() - function));
        self.scope(None, extent, key)
    }

    fn repetition(
        &mut self,
        scope: ScopeId,
        condition: &mut Expression,
        body: &mut Vec<Statement>,
        extent: Extent,
        after: &mut Vec<Statement>,
    ) -> bool {
        self.heads = None;
        if self.discards {
            let goes_on = Expression::own("glib_Discarder == 0", condition.at);
            condition.replace_with(|inner| Form::Bracketed(Box::new(inner)));
            condition.replace_with(|inner| Form::Binary("&&".into(), Box::new([inner, goes_on])));
        }
        let mut marked = Vec::new();
        let turn = self.passage(Role::Entry(scope), extent.first, &mut marked);
        let may_jump = self.statements(body, turn);
        body.splice(0..0, marked);
        self.passage(Role::Exit(scope), extent.last, after);
        may_jump
    }

    /// Has a value reported where it is computed. None if that cannot be done.
    fn wrap(&mut self, value: &mut Expression, shape: &Shape, role: Role, name: String, at: Origin) -> Option<SiteId> {
        let function = self.keeper.function(self.unit, Duty::Report, shape)?;
        let site = self.site(role, name, at, parts(self.unit, shape).unwrap_or_default());
        value.pass_to(function, &[&site.to_string()]);
        Some(site)
    }
}

/// Of a statement without its bodies. None for one that is no code of the user's.
fn own_extent(statement: &mut Statement) -> Option<Extent> {
    let first = match statement {
        Statement::Variable(variable) => variable.ty.name.at,
        Statement::Expression(value) | Statement::Switch(value, _) | Statement::If { condition: value, .. } => {
            value.start()
        }
        Statement::Do { extent, .. } => return Some(extent.first.into()),
        Statement::For { extent, .. } => extent.first,
        Statement::Label(keyword, _) | Statement::Jump(keyword, _) => keyword.at,
        Statement::Scope(body) => return body.iter_mut().find_map(own_extent).map(|extent| extent.first.into()),
        _ => return None,
    };
    let mut extent = Extent::from(first);
    statement.expressions().into_iter().for_each(|expression| extent.include(expression.extent().last));
    Some(extent)
}
