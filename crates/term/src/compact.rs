//! Garbage collection by copying, which keeps a long incremental session in bounded memory.

use plait_automata::Re;
use plait_budget::Ticked;
use rustc_hash::FxHashMap;

use crate::{Args, Lambda, Op, Symbol, Term, TermMap, Terms};

impl Terms {
    /// Drops every term that is not under the roots, and returns the new name of each that is.
    ///
    /// The regex pool is emptied too, unless it is to be kept or a live term points into it.
    pub fn compact(&mut self, roots: &[Term], mut keep_regexes: bool) -> Ticked<TermMap<Term>> {
        let mut live = self.reachable(roots)?;
        let definition = |&term: &Term| match self.op(term) {
            Op::Call(function) => Some((function, self.recursive(function)?.clone())),
            _ => None,
        };
        let recursive: FxHashMap<Symbol, Lambda> = live.iter().filter_map(definition).collect();
        live.extend(recursive.values().flat_map(|definition| definition.parameters.iter()));
        // Constructors order some arguments by age.
        live.sort_unstable();
        live.dedup();
        let mut fresh = Terms::default();
        fresh.sorts = self.sorts.clone();
        let mut images = TermMap::default();
        let mut symbols = FxHashMap::default();
        for term in live {
            let args: Args = self.args(term).iter().map(|arg| images[arg]).collect();
            let mut rename = |symbol| {
                let declaration = self.declaration(symbol);
                *symbols.entry(symbol).or_insert_with(|| fresh.declare(&declaration.name, declaration.sort))
            };
            let op = match self.op(term) {
                Op::Var(symbol) => Op::Var(rename(symbol)),
                Op::Call(symbol) => Op::Call(rename(symbol)),
                Op::Opaque(symbol) => Op::Opaque(rename(symbol)),
                Op::Apply(id) if !id.is_built_in() => Op::Apply(fresh.register(self.function(id))),
                op => op,
            };
            keep_regexes |= matches!(op, Op::Lang(re) if re > Re::ALL);
            let image = match (op, self.as_value(term)) {
                (Op::Pattern(id), _) => fresh.add_pattern(self.pattern(id)),
                (_, Some(value)) if self.sort(term).is_core() => fresh.constant(&value),
                _ => fresh.app(op, &args),
            };
            images.insert(term, image);
        }
        for (function, Lambda { parameters, body }) in recursive {
            let parameters = parameters.iter().map(|parameter| images[parameter]).collect();
            fresh.define_recursive(symbols[&function], Lambda { parameters, body: images[&body] });
        }
        if keep_regexes {
            std::mem::swap(&mut fresh.regexes, &mut self.regexes);
        }
        *self = fresh;
        Ok(images)
    }
}
