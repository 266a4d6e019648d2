//! Writing a model into a formula, so that what is left depends only on its bound variables.

use plait_budget::Ticked;
use plait_term::{Args, Model, Op, PeerOp, RealOp, SeqOp, Sort, Term, TermMap, TermSet, Terms};

use super::universe::universe;
use crate::folding::{constants, copies, folded, rebuild, specialise};

/// A term that means in every model what this one means in `model`. The variables in `open` stay, and so do recursive
/// functions, with whatever they mention. Each binder gets new variables if `renames`.
pub(super) fn close(
    terms: &mut Terms,
    model: &Model,
    term: Term,
    open: &[Term],
    renames: bool,
) -> Ticked<Term> {
    let parts = terms.post_order_except(&[term], |part| !terms.holds_theory(part))?;
    let inner = parts.iter().filter_map(|&part| terms.as_forall(part)).flat_map(|inner| inner.variables);
    let bound: TermSet = inner.chain(open.iter().copied()).collect();
    rebuild(terms, term, &mut TermMap::default(), &mut |terms, part, args| match terms.op(part) {
        Op::Var(_) if bound.contains(&part) => Ok(part),
        Op::Var(_) => Ok(constants(terms, model, &[part])?[0]),
        Op::Forall(count) => binder(terms, model, &args[..count as usize], args[count as usize], renames),
        op => {
            let plain = folded(terms, op, args)?;
            let is_specified = specification(terms, op, args)?;
            if is_specified == Term::TRUE {
                return Ok(plain);
            }
            let chosen = choice(terms, model, op, args, terms.sort(part))?;
            Ok(terms.ite(is_specified, plain, chosen))
        }
    })
}

/// Spells out the variables of finite universes.
fn binder(
    terms: &mut Terms,
    model: &Model,
    variables: &[Term],
    mut body: Term,
    renames: bool,
) -> Ticked<Term> {
    let mut kept = Args::new();
    for &variable in variables {
        let Some(elements) = universe(terms, model, terms.sort(variable)) else {
            kept.push(variable);
            continue;
        };
        let instances = elements.into_iter().map(|element| specialise(terms, &[variable], body, &[element]));
        let instances: Vec<Term> = instances.collect::<Ticked<_>>()?;
        body = terms.and(&instances);
    }
    if renames {
        let renamed = copies(terms, &kept);
        (body, kept) = (specialise(terms, &kept, body, &renamed)?, renamed);
    }
    Ok(terms.forall(&kept, body, &[]))
}

/// The formula for [`Terms::is_specified`].
fn specification(terms: &mut Terms, op: Op, args: &[Term]) -> Ticked<Term> {
    let is_inside = |terms: &mut Terms, length: Op| -> Ticked<Term> {
        let length = folded(terms, length, &args[..1])?;
        let bounds = [terms.le(Term::ZERO, args[1]), terms.lt(args[1], length)];
        Ok(terms.and(&bounds))
    };
    Ok(match op {
        Op::Call(function) => Term::from_bool(terms.recursive(function).is_some()),
        Op::Div | Op::Mod | Op::Real(RealOp::Div) => {
            let zero = terms.default_constant(terms.sort(args[1]));
            terms.ne(args[1], zero)
        }
        Op::Peer(PeerOp::Power) => terms.le(Term::ZERO, args[1]),
        Op::Peer(PeerOp::CharAt) => is_inside(terms, Op::Len)?,
        Op::Seq(SeqOp::Nth) => is_inside(terms, Op::Seq(SeqOp::Len))?,
        Op::Field(selector) => folded(terms, Op::Test(terms.sorts.owner(selector).0), args)?,
        _ => Term::TRUE,
    })
}

/// What the model chooses for an operator that is not specified at these arguments.
fn choice(terms: &mut Terms, model: &Model, op: Op, args: &[Term], sort: Sort) -> Ticked<Term> {
    let fallback = if let Op::Call(function) = op { model.fallback(function) } else { None };
    let mut chosen = match fallback {
        Some(lambda) => specialise(terms, &lambda.parameters, lambda.body, args)?,
        None => terms.default_constant(sort),
    };
    for (point, value) in model.table(op).into_iter().flatten() {
        let mut tests = Args::new();
        for (&arg, coordinate) in args.iter().zip(point) {
            let coordinate = terms.constant(coordinate);
            tests.push(folded(terms, Op::Eq, &[arg, coordinate])?);
        }
        let (is_here, value) = (terms.and(&tests), terms.constant(value));
        chosen = terms.ite(is_here, value, chosen);
    }
    Ok(chosen)
}
