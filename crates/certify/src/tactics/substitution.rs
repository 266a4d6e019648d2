//! Automata need ground languages, so a variable in one is replaced by the constant that it equals.

use plait_budget::{Ticked, deeper, tick};
use plait_check::{Function, Op, Sort, Term};
use plait_rules::table::certificates::PROVE_BY_SUBSTITUTION;
use rustc_hash::FxHashMap;

use crate::lemma::{Argument, Axiom, Lemmas, schema};
use crate::store::Store;
use crate::view::View;

pub fn substitute(store: &mut Store, view: &View, lemmas: &mut Lemmas) -> Ticked<()> {
    use Function::*;
    let is_regular = view.is_regular;
    let mut equal: FxHashMap<Term, Vec<Term>> = FxHashMap::default();
    let mut languages = Vec::new();
    for &atom in view.atoms.iter().filter(|atom| !atom.is_negated()) {
        let Some([left, right]) = store.matching(atom, Equal) else { continue };
        equal.entry(left).or_default().push(right);
        equal.entry(right).or_default().push(left);
        languages.extend((store.terms.sort(left) == Sort::RegLan).then_some((atom, [left, right])));
    }
    for &guard in view.atoms.iter().chain(&view.strings).filter(|_| is_regular) {
        let pattern = match store.function(guard) {
            Some(InRe | Contains | Replace | ReplaceAll | ReplaceRe | ReplaceReAll) => 1,
            Some(PrefixOf | SuffixOf) => 0,
            _ => continue,
        };
        let mut resolver = Resolver::new(&equal);
        let mut args = store.args(guard);
        match resolver.resolve(store, args[pattern])? {
            Some(constant) if constant != args[pattern] => args[pattern] = constant,
            _ => continue,
        }
        let (term, mut argument) = (guard.positive(), resolver.argument);
        let image = store.rebuild(term, &args)?;
        argument.clause.push(store.equal(term, image)?);
        argument.axioms.push(Axiom::Congruence(term, args));
        lemmas.require(PROVE_BY_SUBSTITUTION, guard, argument);
    }
    for (atom, sides) in languages {
        separate(store, Resolver::new(&equal), atom, sides, lemmas)?;
    }
    Ok(())
}

/// Two languages that are said to be equal agree on a word that their constants do not agree on.
fn separate(
    store: &mut Store,
    mut resolver: Resolver,
    atom: Term,
    sides: [Term; 2],
    lemmas: &mut Lemmas,
) -> Ticked<()> {
    let (Some(left), Some(right)) = (resolver.resolve(store, sides[0])?, resolver.resolve(store, sides[1])?)
    else {
        return Ok(());
    };
    for ([more, fewer], [from, to]) in [([left, right], sides), ([right, left], [sides[1], sides[0]])] {
        let outside = store.signed(fewer, false)?;
        if let Some(word) = store.witness(&[more, outside])? {
            let word = store.word(&word)?;
            lemmas.instance(PROVE_BY_SUBSTITUTION, atom, "language-equal", [word, from, to]);
            break;
        }
    }
    Ok(())
}

struct Resolver<'c> {
    equal: &'c FxHashMap<Term, Vec<Term>>,
    /// `None` also while a term is being resolved.
    constants: FxHashMap<Term, Option<Term>>,
    /// Why each term equals its constant.
    argument: Argument,
}

impl<'c> Resolver<'c> {
    fn new(equal: &'c FxHashMap<Term, Vec<Term>>) -> Resolver<'c> {
        Resolver { equal, constants: FxHashMap::default(), argument: Argument::default() }
    }

    fn resolve(&mut self, store: &mut Store, term: Term) -> Ticked<Option<Term>> {
        tick()?;
        let is_constant = match store.terms.sort(term) {
            Sort::RegLan => store.is_ground(term)?,
            _ => store.is_word(term) || store.terms.as_int(term).is_some(),
        };
        if is_constant {
            return Ok(Some(term));
        } else if let Some(&known) = self.constants.get(&term) {
            return Ok(known);
        }
        self.constants.insert(term, None);
        let constant = match deeper(|| self.by_arguments(store, term))? {
            None => deeper(|| self.by_equalities(store, term))?,
            found => found,
        };
        self.constants.insert(term, constant);
        Ok(constant)
    }

    fn by_arguments(&mut self, store: &mut Store, term: Term) -> Ticked<Option<Term>> {
        let is_language = store.terms.sort(term) == Sort::RegLan;
        match store.terms.op(term) {
            Op::Apply(Function::Ite) => return Ok(None),
            Op::Apply(function) if is_language || *function == Function::Concat => {}
            _ => return Ok(None),
        }
        let mut args = store.args(term);
        for arg in &mut args {
            let Some(constant) = self.resolve(store, *arg)? else { return Ok(None) };
            *arg = constant;
        }
        let constant = store.rebuild(term, &args)?;
        self.argument.axioms.push(Axiom::Congruence(term, args));
        Ok(Some(constant))
    }

    fn by_equalities(&mut self, store: &mut Store, term: Term) -> Ticked<Option<Term>> {
        let transitivity = match store.terms.sort(term) {
            Sort::String => "equal-transitive",
            Sort::RegLan => "language-transitive",
            Sort::Bool | Sort::Int | Sort::Other => return Ok(None),
        };
        for &other in self.equal.get(&term).into_iter().flatten() {
            if let Some(constant) = self.resolve(store, other)? {
                let equality = store.equal(term, other)?;
                self.argument.clause.push(!equality);
                self.argument.axioms.push(schema(transitivity, [term, other, constant]));
                return Ok(Some(constant));
            }
        }
        Ok(None)
    }
}
