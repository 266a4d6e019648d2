//! The operators on sequences. A constant is read as a word, with the names of its elements for letters.

use plait_automata::Word;
use plait_budget::Ticked;

use crate::{Function, Op, PeerOp, SeqOp, Term, Terms, Value};

impl SeqOp {
    /// The operator that does the same to strings.
    pub fn on_strings(self) -> Op {
        match self {
            SeqOp::Concat => Op::Concat,
            SeqOp::Len => Op::Len,
            SeqOp::Extract => Op::Substr,
            SeqOp::Contains => Op::Contains,
            SeqOp::PrefixOf => Op::PrefixOf,
            SeqOp::SuffixOf => Op::SuffixOf,
            SeqOp::IndexOf => Op::IndexOf,
            SeqOp::LastIndexOf => Op::Peer(PeerOp::LastIndexOf),
            SeqOp::Replace => Op::Apply(Function::REPLACE),
            SeqOp::ReplaceAll => Op::Apply(Function::REPLACE_ALL),
            SeqOp::Reverse => Op::Apply(Function::REVERSE),
            SeqOp::Update => Op::Peer(PeerOp::Update),
            SeqOp::Nth => Op::Peer(PeerOp::CharAt),
        }
    }
}

impl Terms {
    pub(crate) fn apply_seq(&mut self, op: SeqOp, args: &[Value]) -> Ticked<Value> {
        if op == SeqOp::Nth {
            return Ok(self.part(&args[0], args[1].int().try_into().expect("it is specified")));
        }
        let as_word = |arg: &Value| match arg {
            Value::Other(sequence) => {
                self.args(*sequence).iter().map(|element| element.0).collect::<Word>().into()
            }
            integer => integer.clone(),
        };
        let words: Vec<Value> = args.iter().map(as_word).collect();
        Ok(match self.apply(op.on_strings(), &words)? {
            Value::Str(word) => {
                let elements: Vec<Term> = word.iter().copied().map(Term).collect();
                Value::Other(self.app(self.op(args[0].other()), &elements))
            }
            other => other,
        })
    }
}
