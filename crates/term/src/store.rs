//! The hash-consed term DAG. It only grows, and an argument is always older than its parent.

use std::any::Any;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use dashu_int::IBig;
use hashbrown::HashTable;
use indexmap::IndexSet;
use plait_automata::{Char, Re, Regexes};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::function::{self, StringFunction};
use crate::{
    Args, Function, Lambda, Literal, Op, Pattern, PatternId, Sort, Sorts, Symbol, Term, TermMap, Text, Value,
};

#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: Arc<str>,
    /// Of the value, or of a function's result.
    pub sort: Sort,
}

#[derive(Clone, Copy)]
struct Node {
    op: Op,
    sort: Sort,
    ground: bool,
    deferred: bool,
    theory: bool,
    constant: bool,
    first_arg: u32,
    arity: u32,
}

#[derive(Clone)]
pub struct Terms {
    pub regexes: Regexes,
    pub sorts: Sorts,
    nodes: Vec<Node>,
    args: Vec<Term>,
    table: HashTable<Term>,
    integers: IndexSet<IBig, FxBuildHasher>,
    texts: IndexSet<Text, FxBuildHasher>,
    declarations: Vec<Declaration>,
    recursive: FxHashMap<Symbol, Lambda>,
    functions: Vec<Arc<dyn StringFunction>>,
    patterns: Vec<Arc<dyn Pattern>>,
    pub(crate) languages: TermMap<Re>,
    /// A record of records can hold exponentially many defaults.
    pub(crate) defaults: FxHashMap<Sort, Term>,
}

impl Default for Terms {
    fn default() -> Terms {
        let mut terms = Terms {
            regexes: Regexes::default(),
            sorts: Sorts::default(),
            nodes: Vec::with_capacity(128),
            args: Vec::with_capacity(256),
            table: HashTable::with_capacity(128),
            integers: IndexSet::default(),
            texts: IndexSet::default(),
            declarations: Vec::new(),
            recursive: FxHashMap::default(),
            functions: function::built_in(),
            patterns: Vec::new(),
            languages: TermMap::default(),
            defaults: FxHashMap::default(),
        };
        // In the order of the constants on `Term`.
        terms.app(Op::Bool(false), &[]);
        terms.app(Op::Bool(true), &[]);
        for value in [0, 1, -1] {
            terms.int(value);
        }
        terms.word(&[]);
        terms
    }
}

fn hash_of(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

impl Node {
    fn args<'a>(&self, pool: &'a [Term]) -> &'a [Term] {
        &pool[self.first_arg as usize..][..self.arity as usize]
    }
}

impl Terms {
    /// The term exactly as given. The caller has checked the sorts.
    pub fn app(&mut self, op: Op, args: &[Term]) -> Term {
        let hash = hash_of((op, args));
        let same = |&term: &Term| self.op(term) == op && self.args(term) == args;
        if let Some(&term) = self.table.find(hash, same) {
            return term;
        }
        let term = Term(self.nodes.len() as u32);
        let sort = self.result_sort(op, args);
        let (open, theory) = (self.is_open(op, args), !sort.is_core() || self.is_theory(op, args));
        let (mut ground, mut deferred, mut theory) = (!open, matches!(op, Op::Deferred(_)), theory);
        for node in args.iter().map(|arg| &self.nodes[arg.index()]) {
            ground &= node.ground;
            deferred |= node.deferred;
            theory |= node.theory;
        }
        self.nodes.push(Node {
            op,
            sort,
            ground,
            deferred,
            theory,
            constant: ground && self.forms_constant(op, args),
            first_arg: self.args.len() as u32,
            arity: args.len() as u32,
        });
        self.args.extend_from_slice(args);
        self.table.insert_unique(hash, term, |old| {
            let node = &self.nodes[old.index()];
            hash_of((node.op, node.args(&self.args)))
        });
        term
    }

    pub fn int(&mut self, value: impl Into<IBig>) -> Term {
        let (index, _) = self.integers.insert_full(value.into());
        self.app(Op::Int(Literal(index as u32)), &[])
    }

    pub fn word(&mut self, word: &[Char]) -> Term {
        let index = self.texts.get_index_of(word).unwrap_or_else(|| self.texts.insert_full(word.into()).0);
        self.app(Op::Str(Literal(index as u32)), &[])
    }

    pub fn declare(&mut self, name: &str, sort: Sort) -> Symbol {
        self.declarations.push(Declaration { name: name.into(), sort });
        Symbol(self.declarations.len() as u32 - 1)
    }

    /// A new variable, whatever its name; the name is for people only.
    pub fn variable(&mut self, name: &str, sort: Sort) -> Term {
        let symbol = self.declare(name, sort);
        self.app(Op::Var(symbol), &[])
    }

    /// Makes every call of the function mean the body, which may call it in turn.
    pub fn define_recursive(&mut self, function: Symbol, definition: Lambda) {
        self.recursive.insert(function, definition);
    }

    pub fn recursive(&self, function: Symbol) -> Option<&Lambda> {
        self.recursive.get(&function)
    }

    /// A new term about which nothing is known, except that it is a function of `parameters`.
    pub fn opaque(&mut self, construct: &str, sort: Sort, parameters: &[Term]) -> Term {
        let symbol = self.declare(construct, sort);
        self.app(Op::Opaque(symbol), parameters)
    }

    pub fn register(&mut self, function: Arc<dyn StringFunction>) -> Function {
        let known = self.functions.iter().position(|old| Arc::ptr_eq(old, &function));
        Function(known.unwrap_or_else(|| {
            self.functions.push(function);
            self.functions.len() - 1
        }) as u32)
    }

    pub fn add_pattern(&mut self, pattern: Arc<dyn Pattern>) -> Term {
        self.patterns.push(pattern);
        self.app(Op::Pattern(PatternId(self.patterns.len() as u32 - 1)), &[])
    }

    /// Empties the table of sorts. No term may have a sort that is not core.
    pub fn forget_sorts(&mut self) {
        (self.sorts, self.defaults) = Default::default();
    }

    /// How many terms there are.
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// Roughly the memory that a copy of the store takes.
    pub fn bytes(&self) -> usize {
        /// With its share of the tables that find it.
        const TERM_BYTES: usize = 48;
        /// With its derivatives and what else the pool remembers of it.
        const REGEX_BYTES: usize = 200;
        self.count() * TERM_BYTES + self.regexes.count() * REGEX_BYTES
    }

    pub fn op(&self, term: Term) -> Op {
        self.nodes[term.index()].op
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.nodes[term.index()].sort
    }

    /// Whether the term has the same value in every model, by its syntax.
    pub fn is_ground(&self, term: Term) -> bool {
        self.nodes[term.index()].ground
    }

    /// Whether the term is or holds a deferred one.
    pub fn holds_deferred(&self, term: Term) -> bool {
        self.nodes[term.index()].deferred
    }

    /// Whether the term is or holds one outside the core language, which is all that preprocessing and the engines
    /// ever see: of another sort, with an operator marked "theory", not linear, or a pattern that is not regular.
    pub fn holds_theory(&self, term: Term) -> bool {
        self.nodes[term.index()].theory
    }

    pub fn is_var(&self, term: Term) -> bool {
        matches!(self.op(term), Op::Var(_))
    }

    pub fn args(&self, term: Term) -> &[Term] {
        self.nodes[term.index()].args(&self.args)
    }

    pub fn copy_args(&self, term: Term) -> Args {
        Args::from_slice(self.args(term))
    }

    /// The arguments of a term of known arity: `let [s, offset, length] = terms.operands(substr)`.
    pub fn operands<const N: usize>(&self, term: Term) -> [Term; N] {
        self.args(term).try_into().expect("the operator fixes the arity")
    }

    /// The arguments, if the term's operator is `op` and it has `N` of them.
    #[inline]
    pub fn matching<const N: usize>(&self, term: Term, op: Op) -> Option<[Term; N]> {
        if self.op(term) == op { self.args(term).try_into().ok() } else { None }
    }

    pub fn as_bool(&self, term: Term) -> Option<bool> {
        if let Op::Bool(value) = self.op(term) { Some(value) } else { None }
    }

    pub fn as_int(&self, term: Term) -> Option<&IBig> {
        if let Op::Int(index) = self.op(term) { Some(&self.integers[index.0 as usize]) } else { None }
    }

    pub fn as_i64(&self, term: Term) -> Option<i64> {
        self.as_int(term).and_then(|value| i64::try_from(value).ok())
    }

    pub fn as_word(&self, term: Term) -> Option<&Text> {
        if let Op::Str(index) = self.op(term) { Some(&self.texts[index.0 as usize]) } else { None }
    }

    pub fn as_lang(&self, term: Term) -> Option<Re> {
        if let Op::Lang(re) = self.op(term) { Some(re) } else { None }
    }

    /// The value of a constant.
    pub fn as_value(&self, term: Term) -> Option<Value> {
        match self.op(term) {
            Op::Bool(value) => Some(Value::Bool(value)),
            Op::Int(_) => self.as_int(term).cloned().map(Value::Int),
            Op::Str(_) => self.as_word(term).cloned().map(Value::Str),
            Op::Lang(re) => Some(Value::Lang(re)),
            _ => self.is_constant(term).then_some(Value::Other(term)),
        }
    }

    /// Different constants have different values, unless they are languages.
    pub fn is_constant(&self, term: Term) -> bool {
        self.nodes[term.index()].constant
    }

    pub fn declaration(&self, symbol: Symbol) -> &Declaration {
        &self.declarations[symbol.0 as usize]
    }

    pub fn function(&self, function: Function) -> Arc<dyn StringFunction> {
        Arc::clone(&self.functions[function.0 as usize])
    }

    /// The registered functions whose type is `T`.
    pub fn functions_of_type<T: StringFunction>(&self) -> impl Iterator<Item = (Function, &T)> {
        let functions = self.functions.iter().map(|function| &**function as &dyn Any);
        functions.zip(0..).filter_map(|(function, index)| Some((Function(index), function.downcast_ref()?)))
    }

    /// The patterns whose type is `T`.
    pub fn patterns_of_type<T: Pattern>(&self) -> impl Iterator<Item = &T> {
        self.patterns.iter().filter_map(|pattern| (&**pattern as &dyn Any).downcast_ref())
    }

    /// The first pattern of type `T` that passes the test.
    pub fn find_pattern<T: Pattern>(&mut self, test: impl Fn(&T) -> bool) -> Option<Term> {
        let passes = |pattern: &Arc<dyn Pattern>| (&**pattern as &dyn Any).downcast_ref().is_some_and(&test);
        let position = self.patterns.iter().position(passes)?;
        Some(self.app(Op::Pattern(PatternId(position as u32)), &[]))
    }

    /// The function that a term applies, or the pattern that it is, if that has the type `T`.
    pub fn extension<T: Any>(&self, term: Term) -> Option<&T> {
        let extension: &dyn Any = match self.op(term) {
            Op::Apply(function) => &*self.functions[function.0 as usize],
            Op::Pattern(pattern) => &*self.patterns[pattern.0 as usize],
            _ => return None,
        };
        extension.downcast_ref()
    }

    pub fn pattern(&self, pattern: PatternId) -> Arc<dyn Pattern> {
        Arc::clone(&self.patterns[pattern.0 as usize])
    }
}
