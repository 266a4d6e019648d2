//! Building terms through the library.

use std::sync::Arc;

use dashu_int::IBig;
use plait_automata::MAX_CHAR;
use plait_budget::supervised;
use plait_parser::{Definition, Origin, Reader, Sexp, print};
use plait_term::{Op, StringFunction as _, Terms, words};

use crate::extend::StringFunction;
use crate::registered::Registered;
use crate::transcript::Role;
use crate::{AnySort, Error, Expr, Ratio, Solver, Sort, Term};

impl Solver {
    /// Declares a variable, which scripts and [`Solver::parse`] can then refer to by name.
    pub fn declare(&mut self, name: &str, sort: Sort) -> Result<Term, Error> {
        let variable = self.declare_symbol(name, &[], sort.internal())?;
        Ok(self.handles.lend_core(variable, sort))
    }

    /// Like [`Solver::declare`], for any sort.
    pub fn declare_expr(&mut self, name: &str, sort: &AnySort) -> Result<Expr, Error> {
        let sort = self.internal_sort(sort)?;
        self.declare_symbol(name, &[], sort).map(|variable| self.handle(variable))
    }

    /// Declares an uninterpreted function, for [`Solver::build`].
    pub fn declare_function(
        &mut self,
        name: &str,
        parameters: &[AnySort],
        result: &AnySort,
    ) -> Result<(), Error> {
        let parameters =
            parameters.iter().map(|sort| self.internal_sort(sort)).collect::<Result<Vec<_>, _>>()?;
        let result = self.internal_sort(result)?;
        self.declare_symbol(name, &parameters, result).map(drop)
    }

    /// Declares a sort about which nothing is known.
    pub fn declare_sort(&mut self, name: &str) -> Result<AnySort, Error> {
        self.declare_text(&format!("(declare-sort {} 0)", symbol(name)?)).map(|()| AnySort::named(name))
    }

    /// Declares a datatype by its constructors, each with the names and sorts of its fields. A field may be of the
    /// sort [`AnySort::named`]`(name)`. [`Solver::build`] then knows the constructors, the selectors, and the tester
    /// `is-C` of each constructor `C`. Mutual and parametric datatypes are declared with [`Solver::execute`].
    pub fn declare_datatype(
        &mut self,
        name: &str,
        constructors: &[(&str, &[(&str, AnySort)])],
    ) -> Result<AnySort, Error> {
        let mut text = format!("(declare-datatype {} (", symbol(name)?);
        for (constructor, fields) in constructors {
            let fields = fields.iter().map(|(field, sort)| Ok(format!(" ({} {sort})", symbol(field)?)));
            text += &format!("({}{})", symbol(constructor)?, fields.collect::<Result<String, Error>>()?);
        }
        self.declare_text(&(text + "))")).map(|()| AnySort::named(name))
    }

    /// `true` or `false`.
    pub fn bool(&mut self, value: bool) -> Term {
        self.handles.lend_core(plait_term::Term::from_bool(value), Sort::Bool)
    }

    /// An integer constant.
    pub fn int(&mut self, value: impl Into<IBig>) -> Term {
        self.handles.lend_core(self.terms.int(value), Sort::Int)
    }

    /// A real constant.
    pub fn real(&mut self, value: impl Into<Ratio>) -> Expr {
        self.handles.lend(self.terms.real(&value.into().0), AnySort::Real)
    }

    /// The bit-vector constant for the value modulo 2^width.
    pub fn bit_vector(&mut self, value: impl Into<IBig>, width: u32) -> Result<Expr, Error> {
        self.internal_sort(&AnySort::BitVec(width))?;
        Ok(self.handles.lend(self.terms.bits(value, width), AnySort::BitVec(width)))
    }

    /// A string constant with exactly these characters: nothing is an escape. Fails past U+2FFFF.
    pub fn string(&mut self, value: &str) -> Result<Term, Error> {
        let word = words::from_str(value);
        if let Some(code) = word.iter().find(|&&code| code > MAX_CHAR) {
            return Err(Error::new(format!("U+{code:X} is past U+2FFFF, the last character of SMT-LIB")));
        }
        Ok(self.handles.lend_core(self.terms.word(&word), Sort::String))
    }

    /// Applies an operator or a defined function, by its SMT-LIB name. Indices are passed as the last arguments:
    /// `((_ re.loop 1 3) r)` is `apply("re.loop", &[&r, &one, &three])`.
    pub fn apply(&mut self, name: &str, arguments: &[&Term]) -> Result<Term, Error> {
        self.build(name, &arguments.iter().map(|&argument| &**argument).collect::<Vec<_>>())?.try_into()
    }

    /// Like [`Solver::apply`], for any sorts.
    pub fn build(&mut self, name: &str, arguments: &[&Expr]) -> Result<Expr, Error> {
        self.call(name, None, arguments)
    }

    /// Applies `(as name sort)`: `seq.empty`, `set.empty`, `const` or a constructor, at the sort of the result.
    pub fn build_as(&mut self, name: &str, sort: &AnySort, arguments: &[&Expr]) -> Result<Expr, Error> {
        let sort = self.internal_sort(sort)?;
        self.call(name, Some(sort), arguments)
    }

    /// The formula that `body` holds for all values of these declared variables.
    pub fn forall(&mut self, variables: &[&Expr], body: &Term) -> Result<Term, Error> {
        self.quantify(Terms::forall, variables, body)
    }

    /// The formula that `body` holds for some values of these declared variables.
    pub fn exists(&mut self, variables: &[&Expr], body: &Term) -> Result<Term, Error> {
        self.quantify(Terms::exists, variables, body)
    }

    /// Reads one SMT-LIB term over the names in scope.
    pub fn parse(&mut self, text: &str) -> Result<Term, Error> {
        let names = self.names.mark();
        Term::try_from(self.parse_expr(text)?).inspect_err(|_| self.names.restore(names))
    }

    /// Like [`Solver::parse`], for any sort.
    pub fn parse_expr(&mut self, text: &str) -> Result<Expr, Error> {
        let term =
            self.read(text, "term", |solver, sexp| solver.names.term(&mut solver.terms, sexp, None))?;
        Ok(self.handle(term))
    }

    /// Adds a string function under its own name. Like a definition, the name belongs to the current scope.
    pub fn register(&mut self, function: impl StringFunction + 'static) -> Result<(), Error> {
        let function = Registered::new(function);
        let name = function.name().to_owned();
        let sorts = [&[plait_term::Sort::String], function.parameters()].concat();
        let op = Op::Apply(self.terms.register(Arc::new(function)));
        let definition = Definition::of_op(&mut self.terms, Origin::Defined, op, &sorts);
        self.names.define(name.as_bytes(), definition).map_err(Error::new)
    }

    fn declare_symbol(
        &mut self,
        name: &str,
        parameters: &[plait_term::Sort],
        result: plait_term::Sort,
    ) -> Result<plait_term::Term, Error> {
        let definition = Definition::declared(&mut self.terms, name, parameters, result);
        let body = definition.body;
        self.names.define(name.as_bytes(), definition).map(|()| body).map_err(Error::new)
    }

    fn declare_text(&mut self, command: &str) -> Result<(), Error> {
        let first_name = self.names.count();
        self.read(command, "command", |solver, sexp| solver.names.command(&mut solver.terms, sexp).map(drop))
            .map_err(Error::without_place)?;
        self.transcribe(Role::Declaration, command.as_bytes(), first_name);
        Ok(())
    }

    fn internal_sort(&mut self, sort: &AnySort) -> Result<plait_term::Sort, Error> {
        let read =
            self.read(&sort.to_string(), "sort", |solver, sexp| solver.names.sort(&mut solver.terms, sexp));
        read.map_err(Error::without_place)
    }

    /// Reads text that is one S-expression, of this kind.
    fn read<T>(
        &mut self,
        text: &str,
        kind: &str,
        work: impl FnOnce(&mut Solver, Sexp) -> Result<T, plait_parser::Error>,
    ) -> Result<T, Error> {
        let mut reader = Reader::new(text.as_bytes());
        if !reader.advance().is_ok_and(|found| found) {
            return Err(Error::new(format!("expected a {kind}")));
        }
        let names = self.names.mark();
        let result =
            supervised(self.reading_limits(), || reader.tree().and_then(|tree| work(self, tree.root())));
        let result = result.map_err(|error| Error::located(reader.excerpt(&error), error))?;
        if reader.advance().is_ok_and(|found| found) {
            self.names.restore(names);
            return Err(Error::new(format!("expected one {kind}, found more")));
        }
        Ok(result)
    }

    fn call(
        &mut self,
        name: &str,
        sort: Option<plait_term::Sort>,
        arguments: &[&Expr],
    ) -> Result<Expr, Error> {
        let arguments =
            arguments.iter().map(|argument| self.resolve(argument)).collect::<Result<Vec<_>, _>>()?;
        let built = supervised(self.reading_limits(), || {
            self.names.apply(&mut self.terms, name.as_bytes(), sort, &arguments)
        });
        let built = built.ok_or_else(|| Error::new(format!("unknown function `{name}`")))?;
        Ok(self.handle(built.map_err(|misuse| Error::new(format!("`{name}`: {misuse}")))?))
    }

    /// A bound variable may occur nowhere else, so each gives way to a new one.
    fn quantify(&mut self, bind: Binder, variables: &[&Expr], body: &Term) -> Result<Term, Error> {
        let (mut free, mut bound) = (Vec::new(), Vec::new());
        for variable in variables {
            let variable = self.resolve(variable)?;
            let Op::Var(symbol) = self.terms.op(variable) else {
                return Err(Error::new("only a variable can be bound"));
            };
            let declaration = self.terms.declaration(symbol).clone();
            free.push(variable);
            bound.push(self.terms.variable(&declaration.name, declaration.sort));
        }
        let body = self.formula(body)?;
        let body = supervised(self.reading_limits(), || self.terms.instantiate(&free, body, &bound))?;
        Ok(self.handles.lend_core(bind(&mut self.terms, &bound, body, &[]), Sort::Bool))
    }

    fn handle(&mut self, term: plait_term::Term) -> Expr {
        self.handles.lend(term, AnySort::of(&self.terms.sorts, self.terms.sort(term)))
    }

    pub(crate) fn resolve(&self, term: &Expr) -> Result<plait_term::Term, Error> {
        self.handles.resolve(term).ok_or_else(|| Error::new("the term belongs to another solver"))
    }

    pub(crate) fn formula(&self, term: &Term) -> Result<plait_term::Term, Error> {
        if term.sort() != Sort::Bool {
            return Err(Error::new(format!("expected a term of sort Bool, not {}", term.sort())));
        }
        self.resolve(term)
    }
}

type Binder = fn(&mut Terms, &[plait_term::Term], plait_term::Term, &[plait_term::Term]) -> plait_term::Term;

fn symbol(name: &str) -> Result<String, Error> {
    match name.contains(['|', '\\']) {
        true => {
            Err(Error::new(format!("the name `{name}` has a bar or a backslash, which SMT-LIB cannot quote")))
        }
        false => Ok(print::symbol(name).into()),
    }
}
