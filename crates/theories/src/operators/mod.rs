//! The operators of Z3 and cvc5 on strings, which are defined in the core language, and back-references.

mod membership;
mod pieces;
mod positions;

use plait_automata::MAX_CHAR;
use plait_budget::Ticked;
use plait_expand::Ecma;
use plait_rules::table::operators as rule;
use plait_term::{Op, PeerOp, Sort, Term, Terms};

pub(crate) use positions::update;

use self::membership::Membership;
use crate::ledger::Ledger;
use crate::round::Round;
use crate::theory::Theory;

#[derive(Default)]
pub(crate) struct Operators {
    memberships: Vec<Membership>,
    /// For each character that is read as an integer, the formula that this is its code.
    codes: Vec<Term>,
}

impl Theory for Operators {
    fn reduce(&mut self, terms: &mut Terms, ledger: &mut Ledger, term: Term) -> Ticked<Term> {
        let args = terms.copy_args(term);
        let irregular = args.iter().find(|&&arg| terms.sort(arg) == Sort::RegLan && terms.holds_theory(arg));
        match (terms.op(term), &args[..], irregular) {
            (Op::InRe, &[subject, regex], _) => {
                let Some(Ecma(pattern)) = terms.extension(regex) else { return Ok(term) };
                let (atom, open) = Membership::reduce(subject, pattern.clone(), terms, ledger)?;
                self.memberships.extend(open);
                Ok(atom)
            }
            (_, _, Some(_)) => Ok(term),
            (Op::Peer(PeerOp::Update), &[string, position, text], _) => {
                let length = terms.len(text);
                update(terms, ledger, [string, position, text], length)
            }
            (Op::Peer(PeerOp::LastIndexOf), &[string, needle], _) => {
                positions::last_index(terms, ledger, string, needle)
            }
            (Op::Peer(PeerOp::IndexOfRe), &[string, regex, offset], _) => {
                positions::regex_index(terms, ledger, [string, regex, offset])
            }
            (Op::Peer(PeerOp::CharAt), &[string, position], _) => {
                positions::character(terms, ledger, string, position)
            }
            (Op::Peer(PeerOp::Code), &[character], _) => self.loose_code(terms, ledger, character),
            _ => Ok(term),
        }
    }

    fn refine(&mut self, round: &mut Round) -> Ticked<()> {
        for &is_code in &self.codes {
            if !round.holds(is_code)? {
                round.guess(&self.codes);
                round.give_up("seq.nth outside a string, as an integer that is no character's");
                break;
            }
        }
        self.memberships.iter_mut().try_for_each(|membership| membership.refine(round))
    }
}

impl Operators {
    /// A refutation must allow for any integer, as cvc5 does. A model has only characters, as Z3's does.
    fn loose_code(&mut self, terms: &mut Terms, ledger: &mut Ledger, character: Term) -> Ticked<Term> {
        rule::LOOSEN_CODE.require()?;
        let integer = ledger.application(terms, Op::Peer(PeerOp::Code), &[character], Sort::Int);
        let (code, size) = (terms.app(Op::Number, &[character]), terms.int(MAX_CHAR + 1));
        let (is_in_range, is_code) = (terms.is_position(integer, size), terms.eq(integer, code));
        ledger.assume(terms.implies(is_in_range, is_code));
        self.codes.push(is_code);
        ledger.track(is_code);
        Ok(integer)
    }
}
