//! Substitution that works out whatever becomes constant on the way.

use dashu_int::IBig;
use plait_budget::{Ticked, deeper, tick};
use plait_rules::table::theories::FOLD_CONSTANTS;
use plait_simplify::LinearSum;
use plait_term::{Args, Evaluator, Model, Op, Sort, Term, TermMap, TermSet, Terms, Value};

/// Makes the image of a term from the images of its arguments.
pub(crate) type Step<'a> = dyn FnMut(&mut Terms, Term, &[Term]) -> Ticked<Term> + 'a;

/// Like [`Terms::substitute`], but through `step`, and without entering a branch that is not taken.
pub(crate) fn rebuild(
    terms: &mut Terms,
    term: Term,
    images: &mut TermMap<Term>,
    step: &mut Step,
) -> Ticked<Term> {
    if let Some(image) = images.get(&term).copied().or(terms.is_constant(term).then_some(term)) {
        return Ok(image);
    }
    tick()?;
    let (op, mut args) = (terms.op(term), terms.copy_args(term));
    let bound = if let Op::Forall(count) = op { &args[..count as usize] } else { &[] };
    let image = if bound.iter().any(|variable| images.get(variable).is_some_and(|image| image != variable)) {
        let is_free = |(key, _): &(&Term, &Term)| terms.is_var(**key) && !bound.contains(key);
        let mut inside = images.iter().filter(is_free).map(|(&key, &image)| (key, image)).collect();
        rebuild(terms, term, &mut inside, step)?
    } else if op == Op::Ite
        && let condition @ (Term::TRUE | Term::FALSE) = deeper(|| rebuild(terms, args[0], images, step))?
    {
        deeper(|| rebuild(terms, args[if condition == Term::TRUE { 1 } else { 2 }], images, step))?
    } else {
        for arg in &mut args {
            *arg = deeper(|| rebuild(terms, *arg, images, step))?;
        }
        step(terms, term, &args)?
    };
    images.insert(term, image);
    Ok(image)
}

/// The body with the values in place of the keys, folded.
pub(crate) fn specialise(terms: &mut Terms, keys: &[Term], body: Term, values: &[Term]) -> Ticked<Term> {
    let body = renamed_apart(terms, body, values)?;
    let mut images = keys.iter().copied().zip(values.iter().copied()).collect();
    rebuild(terms, body, &mut images, &mut |terms, term, args| folded(terms, terms.op(term), args))
}

/// The body with no quantifier that would capture a variable of the values. Two uses of one definition bind the same.
fn renamed_apart(terms: &mut Terms, body: Term, values: &[Term]) -> Ticked<Term> {
    let parts = terms.post_order_except(&[body], |part| !terms.holds_theory(part))?;
    let bound: TermSet =
        parts.iter().filter_map(|&part| terms.as_forall(part)).flat_map(|inner| inner.variables).collect();
    if bound.is_empty() {
        return Ok(body);
    }
    let clashes: Vec<Term> =
        terms.variables(values)?.into_iter().filter(|variable| bound.contains(variable)).collect();
    let mut images = TermMap::default();
    for part in parts.into_iter().filter(|_| !clashes.is_empty()) {
        let mut args: Args = terms.args(part).iter().map(|arg| *images.get(arg).unwrap_or(arg)).collect();
        if let Some(inner) = terms
            .as_forall(part)
            .filter(|inner| inner.variables.iter().any(|variable| clashes.contains(variable)))
        {
            let fresh = copies(terms, &inner.variables);
            args = args
                .iter()
                .map(|&arg| terms.instantiate(&inner.variables, arg, &fresh))
                .collect::<Ticked<_>>()?;
        }
        images.insert(part, terms.app(terms.op(part), &args));
    }
    Ok(*images.get(&body).unwrap_or(&body))
}

/// The operator on these arguments, or something simpler that equals it in every model.
pub(crate) fn folded(terms: &mut Terms, op: Op, args: &[Term]) -> Ticked<Term> {
    let term = match (op, args, args.first().map(|&first| terms.op(first))) {
        (Op::Forall(count), ..) => {
            let (variables, rest) = args.split_at(count as usize);
            return Ok(terms.forall(variables, rest[0], &rest[1..]));
        }
        // Two numerals are left to the evaluator, which has a limit.
        (Op::Mul, &[left, right], _) if !(terms.is_constant(left) && terms.is_constant(right)) => {
            terms.mul(left, right)
        }
        (
            Op::Eq,
            &[truth @ (Term::TRUE | Term::FALSE), other] | &[other, truth @ (Term::TRUE | Term::FALSE)],
            _,
        ) => terms.signed(other, truth == Term::TRUE),
        (Op::Test(wanted), _, Some(Op::Construct(found))) => Term::from_bool(wanted == found),
        (Op::Field(selector), _, Some(Op::Construct(found))) if terms.sorts.owner(selector).0 == found => {
            terms.args(args[0])[terms.sorts.owner(selector).1]
        }
        _ => terms.build(op, args),
    };
    // A regex keeps its syntax, which matters beside a pattern.
    let value = if terms.is_constant(term) || terms.sort(term) == Sort::RegLan {
        None
    } else if terms.is_ground(term) && !terms.holds_theory(term) {
        Some(Evaluator::default().value(terms, &Model::default(), term)?)
    } else {
        fold(terms, term)?
    };
    Ok(value.map_or(term, |value| terms.constant(&value)))
}

/// The value of an interpreted operator on constants, where it is specified.
pub(crate) fn fold(terms: &mut Terms, term: Term) -> Ticked<Option<Value>> {
    let Some(values) = terms.foldable_arguments(term) else { return Ok(None) };
    FOLD_CONSTANTS.require()?;
    terms.apply(terms.op(term), &values).map(Some)
}

/// Reads sums and multiples at any depth.
pub(crate) fn linear(terms: &Terms, root: Term) -> Ticked<LinearSum> {
    let is_atom = |term: Term| match terms.op(term) {
        Op::Add => false,
        Op::Mul => terms.args(term).iter().all(|&factor| terms.as_int(factor).is_none()),
        _ => true,
    };
    let (mut sum, mut factors) = (LinearSum::default(), TermMap::<IBig>::default());
    let mut add = |factors: &mut TermMap<IBig>, term: Term, factor: IBig| {
        if is_atom(term) {
            let part =
                terms.as_int(term).map_or(LinearSum::atom(term), |value| LinearSum::constant(value.clone()));
            sum = std::mem::take(&mut sum).plus_scaled(&factor, &part);
        } else {
            *factors.entry(term).or_default() += factor;
        }
    };
    add(&mut factors, root, IBig::ONE);
    for term in terms.post_order_except(&[root], is_atom)?.into_iter().rev() {
        let (factor, args) = (factors.remove(&term).unwrap_or_default(), terms.args(term));
        match (terms.op(term), args.iter().position(|&arg| terms.as_int(arg).is_some())) {
            (Op::Mul, Some(at)) => {
                add(&mut factors, args[1 - at], factor * terms.as_int(args[at]).expect("a numeral"))
            }
            _ => args.iter().for_each(|&summand| add(&mut factors, summand, factor.clone())),
        }
    }
    Ok(sum)
}

/// `term + amount`, with like summands collected.
pub(crate) fn shifted(terms: &mut Terms, term: Term, amount: impl Into<IBig>) -> Ticked<Term> {
    Ok(linear(terms, term)?.offset(amount).to_term(terms))
}

/// The values of terms that are sure to have one.
pub(crate) fn constants(terms: &mut Terms, model: &Model, of: &[Term]) -> Ticked<Args> {
    let mut evaluator = Evaluator::default();
    of.iter().map(|&term| evaluator.value(terms, model, term).map(|value| terms.constant(&value))).collect()
}

/// A new variable like each of these.
pub(crate) fn copies(terms: &mut Terms, variables: &[Term]) -> Args {
    let copy = |&variable: &Term| match terms.op(variable) {
        Op::Var(symbol) => terms.variable(&terms.declaration(symbol).name.clone(), terms.sort(variable)),
        _ => terms.variable("x", terms.sort(variable)),
    };
    variables.iter().map(copy).collect()
}
