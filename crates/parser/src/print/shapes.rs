//! How one node of a term or of a language is written: a head, and its parts.

use dashu_int::IBig;
use plait_automata::{Char, CharSet, Node, Re};
use plait_budget::Ticked;
use plait_term::{ArrayOp, BitsOp, Op, PeerOp, RealOp, SeqOp, Term, Terms};

use super::atoms::{bits, element, integer, real, string, symbol};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Term(Term),
    Language(Re),
    /// The operator with this name on one term.
    Unit(&'static str, Term),
    /// The set of this term's arguments, from a position on.
    Members(Term, usize),
}

type Shape = (String, Vec<Item>);

/// Of anything but a variable or a quantifier.
pub(super) fn of(terms: &mut Terms, item: Item) -> Ticked<Shape> {
    match item {
        Item::Term(term) => term_shape(terms, term),
        Item::Language(re) => language_shape(terms, re),
        Item::Unit(name, term) => Ok((name.into(), vec![Item::Term(term)])),
        Item::Members(list, first) => Ok(members_shape(terms, list, first)),
    }
}

fn term_shape(terms: &mut Terms, term: Term) -> Ticked<Shape> {
    let (mut args, sort) = (terms.copy_args(term), terms.sort(term));
    if let Some(literal) = literal(terms, term) {
        return Ok((literal, Vec::new()));
    }
    let head = match terms.op(term) {
        Op::Lang(re) => return language_shape(terms, re),
        Op::Var(name) | Op::Call(name) | Op::Opaque(name) => {
            symbol(&terms.declaration(name).name).into_owned()
        }
        Op::Apply(function) => terms.function(function).name().to_owned(),
        Op::ReLoop => {
            let bound = |at: usize| args.get(at).and_then(|&bound| terms.as_int(bound));
            let (lower, upper) = (bound(1).cloned().unwrap_or_default(), bound(2).cloned());
            return Ok(loop_shape(terms, args[0], &lower, upper.as_ref()));
        }
        Op::ArrayOf(_) => return array_shape(terms, term),
        Op::SeqOf(_) => return Ok(sequence_shape(terms, term)),
        Op::Construct(constructor) => {
            let name = &terms.sorts.variant(constructor).name;
            let is_polymorphic = !terms.sorts.arguments(sort).is_empty() && !terms.sorts.is_tuple(sort);
            if is_polymorphic || terms.sorts.is_overloaded(constructor) {
                format!("(as {name} {})", terms.sorts.name(sort))
            } else {
                name.to_string()
            }
        }
        Op::Test(constructor) => format!("(_ is {})", terms.sorts.variant(constructor).name),
        Op::Field(selector) => {
            let (constructor, position) = terms.sorts.owner(selector);
            terms.sorts.variant(constructor).fields[position].0.to_string()
        }
        op @ Op::Bits(BitsOp::FromInt | BitsOp::Extract | BitsOp::SignExtend) => {
            let indices: Vec<String> = args.drain(1..).filter_map(|index| literal(terms, index)).collect();
            format!("(_ {} {})", operator_name(op), indices.join(" "))
        }
        op => operator_name(op).to_owned(),
    };
    Ok((head, args.into_iter().map(Item::Term).collect()))
}

fn literal(terms: &Terms, term: Term) -> Option<String> {
    Some(match terms.op(term) {
        Op::Bool(value) => value.to_string(),
        Op::Int(_) => integer(terms.as_int(term)?),
        Op::Str(_) => string(terms.as_word(term)?),
        Op::Real(_) => real(&terms.as_real(term)?),
        Op::Bits(_) => bits(terms.as_bits(term)?, terms.width(term)),
        Op::Element(_) if terms.is_constant(term) => {
            element(&terms.sorts, terms.sort(term), terms.as_int(terms.args(term)[0])?)
        }
        _ => return None,
    })
}

/// Stores on a constant array, or for a finite set its members, as cvc5 writes them.
fn array_shape(terms: &mut Terms, array: Term) -> Ticked<Shape> {
    let (sort, (default, mut entries)) = (terms.sort(array), terms.array_parts(array));
    let index = terms.sorts.index(sort);
    let count = if default == Term::FALSE { Some(0) } else { terms.sorts.count(index) };
    if let Some(count) = count.filter(|_| terms.sorts.is_finite_set(sort)) {
        let mut members =
            (0..count).map(|number| terms.nth_constant(index, number)).collect::<Ticked<Vec<_>>>()?;
        members.retain(|member| entries.remove(member).is_none());
        members.extend(entries.into_keys());
        let list = terms.app(Op::Trigger, &members);
        let empty = (format!("(as set.empty {})", terms.sorts.name(sort)), Vec::new());
        return Ok(if members.is_empty() { empty } else { members_shape(terms, list, 0) });
    }
    let Some((last_index, last_element)) = entries.pop_last() else {
        return Ok((format!("(as const {})", terms.sorts.name(sort)), vec![Item::Term(default)]));
    };
    let constant = terms.app(terms.op(array), &[default]);
    let store = |below, (index, element)| terms.app(Op::Array(ArrayOp::Store), &[below, index, element]);
    let below = entries.into_iter().fold(constant, store);
    Ok(("store".into(), [below, last_index, last_element].map(Item::Term).into()))
}

fn sequence_shape(terms: &Terms, sequence: Term) -> Shape {
    match *terms.args(sequence) {
        [] => (format!("(as seq.empty {})", terms.sorts.name(terms.sort(sequence))), Vec::new()),
        [only] => ("seq.unit".into(), vec![Item::Term(only)]),
        ref elements => {
            ("seq.++".into(), elements.iter().map(|&element| Item::Unit("seq.unit", element)).collect())
        }
    }
}

/// cvc5's union has two arguments.
fn members_shape(terms: &Terms, list: Term, first: usize) -> Shape {
    match terms.args(list)[first..] {
        [only] => ("set.singleton".into(), vec![Item::Term(only)]),
        ref rest => {
            ("set.union".into(), vec![Item::Unit("set.singleton", rest[0]), Item::Members(list, first + 1)])
        }
    }
}

fn language_shape(terms: &mut Terms, re: Re) -> Ticked<Shape> {
    let node = terms.regexes.node(re);
    let mut parts: Vec<Re> = node.operands().collect();
    let head = match node {
        _ if re == Re::ALL => return Ok(("re.all".into(), Vec::new())),
        Node::None => "re.none".into(),
        Node::Epsilon => "(str.to_re \"\")".into(),
        Node::Class(set) => class(set),
        Node::Word(word) => format!("(str.to_re {})", string(word)),
        Node::Concat(..) => {
            // Each suffix may be printed again elsewhere, so only a few are opened.
            while let (Some(&Node::Concat(head, tail)), ..16) =
                (parts.last().map(|&last| terms.regexes.node(last)), parts.len())
            {
                parts.splice(parts.len() - 1.., [head, tail]);
            }
            "re.++".into()
        }
        Node::Union(_) => "re.union".into(),
        Node::Inter(_) => "re.inter".into(),
        Node::Complement(_) => "re.comp".into(),
        Node::Repeat { lo, hi, .. } => {
            let (lower, upper) = (lo.clone().into(), hi.clone().map(IBig::from));
            let body = terms.lang(parts[0]);
            return Ok(loop_shape(terms, body, &lower, upper.as_ref()));
        }
        Node::State(..) => {
            let expression = terms.regexes.to_expression(re)?;
            return language_shape(terms, expression);
        }
    };
    Ok((head, parts.into_iter().map(Item::Language).collect()))
}

fn class(set: &CharSet) -> String {
    let range = |&(low, high): &(Char, Char)| match low == high {
        true => format!("(str.to_re {})", string(&[low])),
        false => format!("(re.range {} {})", string(&[low]), string(&[high])),
    };
    match set.ranges() {
        _ if set.is_full() => "re.allchar".into(),
        [only] => range(only),
        ranges => format!("(re.union {})", ranges.iter().map(range).collect::<Vec<_>>().join(" ")),
    }
}

fn loop_shape(terms: &mut Terms, body: Term, lower: &IBig, upper: Option<&IBig>) -> Shape {
    let head = match upper {
        None if lower.is_zero() => "re.*".into(),
        None if lower.is_one() => "re.+".into(),
        // The standard's loop has both bounds.
        None => {
            let count = terms.int(lower.clone());
            let factors = [terms.app(Op::ReLoop, &[body, count, count]), terms.re_star(body)];
            return ("re.++".into(), factors.map(Item::Term).into());
        }
        Some(upper) => format!("(_ re.loop {lower} {upper})"),
    };
    (head, vec![terms.as_lang(body).map_or(Item::Term(body), Item::Language)])
}

fn operator_name(op: Op) -> &'static str {
    match op {
        Op::Not => "not",
        Op::And => "and",
        Op::Or => "or",
        Op::Ite => "ite",
        Op::Eq => "=",
        Op::Le | Op::Real(RealOp::Le) => "<=",
        Op::Add | Op::Real(RealOp::Add) => "+",
        Op::Mul | Op::Real(RealOp::Mul) => "*",
        Op::Div => "div",
        Op::Mod => "mod",
        Op::Concat => "str.++",
        Op::Len => "str.len",
        Op::Substr => "str.substr",
        Op::IndexOf => "str.indexof",
        Op::Contains => "str.contains",
        Op::PrefixOf => "str.prefixof",
        Op::SuffixOf => "str.suffixof",
        Op::StrLt => "str.<",
        Op::ToInt => "str.to_int",
        Op::FromInt => "str.from_int",
        Op::ToCode => "str.to_code",
        Op::FromCode => "str.from_code",
        Op::InRe => "str.in_re",
        Op::ToRe => "str.to_re",
        Op::ReRange => "re.range",
        Op::ReConcat => "re.++",
        Op::ReUnion => "re.union",
        Op::ReInter => "re.inter",
        Op::ReComp => "re.comp",
        Op::Peer(PeerOp::Power) => "**",
        Op::Peer(PeerOp::LastIndexOf) | Op::Seq(SeqOp::LastIndexOf) => "seq.last_indexof",
        Op::Peer(PeerOp::IndexOfRe) => "str.indexof_re",
        Op::Peer(PeerOp::CharAt) | Op::Seq(SeqOp::Nth) => "seq.nth",
        Op::Peer(PeerOp::Update) => "str.update",
        Op::Seq(SeqOp::Update) => "seq.update",
        Op::Real(RealOp::FromInt) => "to_real",
        Op::Real(RealOp::Floor) => "to_int",
        Op::Real(RealOp::Literal | RealOp::Div) => "/",
        Op::Bits(BitsOp::FromInt) => "int_to_bv",
        Op::Bits(BitsOp::ToInt) => "ubv_to_int",
        Op::Bits(BitsOp::Concat) => "concat",
        Op::Bits(BitsOp::Extract) => "extract",
        Op::Bits(BitsOp::SignExtend) => "sign_extend",
        Op::Bits(BitsOp::Not) => "bvnot",
        Op::Bits(BitsOp::Neg) => "bvneg",
        Op::Bits(BitsOp::And) => "bvand",
        Op::Bits(BitsOp::Or) => "bvor",
        Op::Bits(BitsOp::Xor) => "bvxor",
        Op::Bits(BitsOp::Add) => "bvadd",
        Op::Bits(BitsOp::Mul) => "bvmul",
        Op::Bits(BitsOp::Udiv) => "bvudiv",
        Op::Bits(BitsOp::Urem) => "bvurem",
        Op::Bits(BitsOp::Shl) => "bvshl",
        Op::Bits(BitsOp::Lshr) => "bvlshr",
        Op::Bits(BitsOp::Ashr) => "bvashr",
        Op::Bits(BitsOp::Ule) => "bvule",
        Op::Bits(BitsOp::Sle) => "bvsle",
        Op::Array(ArrayOp::Select) => "select",
        Op::Array(ArrayOp::Store) => "store",
        Op::Array(ArrayOp::Union) => "union",
        Op::Array(ArrayOp::Inter) => "intersection",
        Op::Array(ArrayOp::Complement) => "complement",
        Op::Seq(SeqOp::Concat) => "seq.++",
        Op::Seq(SeqOp::Len) => "seq.len",
        Op::Seq(SeqOp::Extract) => "seq.extract",
        Op::Seq(SeqOp::Contains) => "seq.contains",
        Op::Seq(SeqOp::PrefixOf) => "seq.prefixof",
        Op::Seq(SeqOp::SuffixOf) => "seq.suffixof",
        Op::Seq(SeqOp::IndexOf) => "seq.indexof",
        Op::Seq(SeqOp::Replace) => "seq.replace",
        Op::Seq(SeqOp::ReplaceAll) => "seq.replace_all",
        Op::Seq(SeqOp::Reverse) => "seq.rev",
        Op::Element(_) => "|the value numbered|",
        Op::Number | Op::Peer(PeerOp::Code) => "char.to_int",
        Op::Trigger => ":pattern",
        _ => "|a pattern|",
    }
}
