//! The Parikh image of a network: its flows, guards and ties as arithmetic, and words back from a solution.

use plait_arith::{Cases, Constraint, Int, Linear, Tag};
use plait_automata::Word;
use plait_budget::{Ticked, charge};

use crate::flow::Flow;
use crate::network::Network;
use crate::skeleton::Skeleton;

pub struct Image {
    network: Network,
    /// By root.
    flows: Vec<(Skeleton, Flow)>,
    tag: Tag,
}

impl Image {
    /// Requires that the lengths in `cases` are those of some solution of `network`.
    pub fn new(network: Network, cases: &mut Cases, tag: Tag) -> Ticked<Image> {
        let registers = &network.registers;
        let mut visible = vec![false; registers.count()];
        for Constraint::Zero(sum) | Constraint::NonPositive(sum) in &registers.guards {
            sum.terms().iter().for_each(|(register, _)| visible[register.index()] = true);
        }
        network.ties.iter().for_each(|(register, _)| visible[register.index()] = true);

        let mut flows = Vec::new();
        let mut addends = vec![Vec::new(); registers.count()];
        for (_, automaton) in &network.roots {
            let skeleton = Skeleton::new(automaton, registers, &visible)?;
            let flow = Flow::new(
                &skeleton.sequences()?,
                |symbol| skeleton.vectors[symbol as usize].clone(),
                cases,
                tag,
            )?;
            for (count, vector) in flow.contributions() {
                vector
                    .terms()
                    .iter()
                    .for_each(|(register, by)| addends[register.index()].push((count, by.clone())));
            }
            flows.push((skeleton, flow));
        }
        charge(addends.iter().map(Vec::len).sum())?;
        let totals: Vec<Linear> = addends.into_iter().map(Linear::from_terms).collect();
        for guard in &registers.guards {
            let in_counts = |sum: &Linear| {
                let terms = sum.terms().iter();
                terms.fold(Linear::default(), |all, (register, factor)| {
                    all.plus_multiple(factor, &totals[register.index()])
                })
            };
            let guard = match guard {
                Constraint::Zero(sum) => Constraint::Zero(in_counts(sum)),
                Constraint::NonPositive(sum) => Constraint::NonPositive(in_counts(sum)),
            };
            cases.require(guard, tag);
        }
        for &(register, var) in &network.ties {
            cases.require(totals[register.index()].equals(&var.into()), tag);
        }
        Ok(Image { network, flows, tag })
    }

    /// Adds a lemma for each flow of the solution that is not a run, and says whether there was one.
    pub fn cut_stray_cycles(&self, cases: &mut Cases) -> Ticked<bool> {
        self.flows.iter().try_fold(false, |any, (_, flow)| Ok(flow.cut_stray_cycle(cases, self.tag)? || any))
    }

    /// By variable, the words that the counts of the solution stand for.
    pub fn words(&self, cases: &Cases) -> Ticked<Vec<Option<Word>>> {
        let registers = &self.network.registers;
        let mut totals = vec![Int::ZERO; registers.count()];
        let word =
            |(skeleton, flow): &(Skeleton, Flow)| skeleton.word(&flow.run(cases)?, registers, &mut totals);
        let root_words = self.flows.iter().map(word).collect::<Ticked<_>>()?;
        self.network.words(root_words, &totals)
    }
}
