//! The inclusion graph, and the equations that need no case split (Blahoudek et al., "Word Equations in Synergy
//! with Regular Constraints", FM 2023, section 4).
//!
//! If the variables of `t` occur once and nowhere else, `s = t` says no more than `s ∈ L(t)`: any such word can
//! be divided among them afterwards. That inclusion is a source of the graph, and removing it may expose
//! further sources. A system is chain-free if this uses up all its equations.

use std::ops::Range;

use plait_arith::{Linear, Var};
use plait_automata::Re;
use plait_budget::{Ticked, charge};
use plait_rules::table::words::{
    ELIMINATE_FREE_SIDE, MERGE_FREE_NEIGHBOURS, MERGE_MEASURED_NEIGHBOURS, SUBSTITUTE,
};

use super::spread::Pattern;
use crate::search::{Context, Fact, Inference, System};
use crate::{Concat, Token, explain, length, variables};

/// How often each variable occurs.
pub struct Occurrences(Vec<u32>);

impl Occurrences {
    /// In all facts.
    pub fn of(system: &System) -> Ticked<Occurrences> {
        Occurrences::among(system, system.facts().flat_map(|(_, fact)| fact.basic.strings()))
    }

    fn among<'a>(system: &System, strings: impl Iterator<Item = &'a Concat>) -> Ticked<Occurrences> {
        let mut counts = vec![0; system.var_count()];
        for string in strings {
            charge(1 + string.len() / 16)?;
            variables(string).for_each(|var| counts[var.index()] += 1);
        }
        Ok(Occurrences(counts))
    }

    pub fn count(&self, var: Var) -> u32 {
        self.0.get(var.index()).copied().unwrap_or(0)
    }

    pub fn is_single(&self, var: Var) -> bool {
        self.count(var) == 1
    }

    pub fn all_single(&self, string: &[Token]) -> bool {
        variables(string).all(|var| self.is_single(var))
    }

    /// Whether `string` can be made to spell any word of its language without anything else noticing.
    pub fn is_free(&self, system: &System, string: &[Token]) -> bool {
        variables(string).all(|var| self.is_single(var) && !system.is_measured(var))
    }
}

pub struct InclusionGraph {
    /// The position of each equation that has a side whose variables are in no other equation, and that side.
    pub sources: Vec<(usize, usize)>,
    /// Likewise for all equations that become sources, in the order in which they are removed.
    pub order: Vec<(usize, usize)>,
    /// The equations that are left when sources are removed again and again.
    pub cyclic: Vec<usize>,
}

impl InclusionGraph {
    pub fn of(system: &System) -> Ticked<InclusionGraph> {
        let mut left: Vec<_> = system.equations().collect();
        let mut occurrences = Occurrences::among(system, left.iter().flat_map(|(_, sides)| *sides))?;
        let source = |occurrences: &Occurrences, sides: &[&Concat; 2]| {
            (0..2)
                .filter(|&side| occurrences.all_single(sides[side]))
                .min_by_key(|&side| variables(sides[side]).count())
        };
        let sources = left
            .iter()
            .filter_map(|(position, sides)| Some((*position, source(&occurrences, sides)?)))
            .collect();
        let mut order = Vec::new();
        loop {
            let before = left.len();
            charge(before)?;
            left.retain(|(position, sides)| {
                let free_side = source(&occurrences, sides);
                if let Some(side) = free_side {
                    order.push((*position, side));
                    sides
                        .iter()
                        .flat_map(|side| variables(side))
                        .for_each(|var| occurrences.0[var.index()] -= 1);
                }
                free_side.is_none()
            });
            if left.len() == before {
                return Ok(InclusionGraph {
                    sources,
                    order,
                    cyclic: left.into_iter().map(|(position, _)| position).collect(),
                });
            }
        }
    }
}

/// Replaces each `s = t` with a free `t` by `s ∈ L(t)`.
pub fn eliminate_free_sides(cx: &mut Context, system: &mut System, occurrences: &Occurrences) -> bool {
    if !ELIMINATE_FREE_SIDE.is_on() {
        return false;
    }
    let is_free = |side: &Concat| variables(side).next().is_some() && occurrences.is_free(system, side);
    let found: Vec<(usize, usize)> = system
        .equations()
        .rev()
        .filter_map(|(position, sides)| Some((position, sides.into_iter().position(is_free)?)))
        .collect();
    for &(position, side) in &found {
        let equation = system.take(position);
        let both = equation.sides().expect("the fact is an equation");
        let (free, other) = (both[side], both[1 - side].clone());
        let language = system.language_of(&mut cx.terms.regexes, free);
        if ELIMINATE_FREE_SIDE.applies() {
            explain!(system; equation.basic, " becomes ", other, " in ", language);
        }
        system.member(other.clone(), language, &system.with_languages(&equation.reason, free));
        divide_later(system, other, free);
    }
    !found.is_empty()
}

/// Drops the variables of `parts`, which will share the value of `whole`.
fn divide_later(system: &mut System, whole: Concat, parts: &[Token]) {
    let pattern = Pattern::new(system, parts);
    system.derive(variables(parts), move |terms, model| {
        pattern.spread_string(&mut terms.regexes, &whole, model)
    });
}

/// The first longest stretch of tokens that `fit`, from variable to variable, with at least two variables.
fn stretch(side: &[Token], fits: impl Fn(Token) -> bool) -> Option<Range<usize>> {
    let mut found: Option<Range<usize>> = None;
    for (position, &token) in side.iter().enumerate() {
        if !fits(token) {
            found.take_if(|range| range.len() < 2);
            if found.is_some() {
                break;
            }
        } else if token.as_var().is_some() {
            found = Some(found.map_or(position, |range| range.start)..position + 1);
        }
    }
    found.filter(|range| range.len() > 1)
}

/// Joins neighbouring variables that occur nowhere else, so that the border between them is never aligned.
/// Measured ones can be joined too if any division by their lengths will do.
pub fn merge_free_neighbours(
    cx: &mut Context,
    system: &mut System,
    occurrences: &Occurrences,
) -> Ticked<bool> {
    let regexes = &cx.terms.regexes;
    let is_filler = |var| occurrences.is_single(var) && regexes.is_length_test(system.language(var));
    let (joins_free, joins_measured) = (MERGE_FREE_NEIGHBOURS.is_on(), MERGE_MEASURED_NEIGHBOURS.is_on());
    let mergeable = |side: &Concat| {
        stretch(side, |token| joins_free && occurrences.is_free(system, &[token]))
            .or_else(|| stretch(side, |token| joins_measured && token.as_var().is_some_and(is_filler)))
    };
    let in_equation = |(position, sides): (usize, [&Concat; 2])| {
        (0..2).find_map(|side| Some((position, side, mergeable(sides[side])?)))
    };
    let found: Vec<_> = system.equations().rev().filter_map(in_equation).collect();
    for (position, side, range) in found.iter().cloned() {
        let Fact { mut basic, reason, .. } = system.take(position);
        let string = basic.strings_mut().nth(side).expect("an equation has two sides");
        let parts = string[range.clone()].to_vec();
        let merged = if occurrences.is_free(system, &parts) && MERGE_FREE_NEIGHBOURS.applies() {
            let language = system.language_of(&mut cx.terms.regexes, &parts);
            system.fresh(language, &system.with_languages(&reason, &parts))
        } else {
            MERGE_MEASURED_NEIGHBOURS.require()?;
            let merged = system.fresh(Re::ALL, &reason);
            system.require(Linear::from(merged).equals(&length(&parts)), &reason);
            merged
        };
        explain!(system; merged, " = ", parts);
        string.splice(range, [Token::Var(merged)]);
        divide_later(system, vec![Token::Var(merged)], &parts);
        system.add(basic, &reason);
    }
    Ok(!found.is_empty())
}

/// The variable that an equation defines, and its definition.
fn definition([left, right]: [&Concat; 2]) -> Option<(Var, &Concat)> {
    [(left, right), (right, left)].into_iter().find_map(|(side, other)| match side[..] {
        [Token::Var(var)] if !other.contains(&side[0]) => Some((var, other)),
        _ => None,
    })
}

/// Substitutes the variables that have one definition. The others wait, as all but one of their definitions
/// may yet become memberships.
pub fn inline_definitions(system: &mut System) -> Ticked<bool> {
    let defined: Vec<(usize, Var)> = system
        .equations()
        .rev()
        .filter_map(|(position, sides)| Some((position, definition(sides)?.0)))
        .collect();
    if defined.is_empty() {
        return Ok(false);
    }
    let mut counts = vec![0; system.var_count()];
    defined.iter().for_each(|(_, var)| counts[var.index()] += 1);
    let unique = defined.into_iter().filter(|(_, var)| counts[var.index()] == 1);
    let taken: Vec<Fact> = unique.map(|(position, _)| system.take(position)).collect();
    let changed = !taken.is_empty();
    for mut fact in taken {
        fact.basic.strings_mut().try_for_each(|side| system.expand(side, &mut fact.reason))?;
        match fact.sides().and_then(definition) {
            Some((var, image)) => {
                SUBSTITUTE.require()?;
                explain!(system; fact.basic);
                system.substitute(var, image.clone(), &fact.reason);
            }
            None => system.add_fact(fact),
        }
    }
    Ok(changed)
}

/// Substitutes the shortest of several definitions of a variable.
pub fn inline_shared_definition(system: &mut System) -> Ticked<Option<Inference>> {
    let defined = system.equations().filter_map(|(position, sides)| Some((position, definition(sides)?)));
    let Some((position, (var, image))) = defined.min_by_key(|(_, (_, image))| variables(image).count())
    else {
        return Ok(None);
    };
    SUBSTITUTE.require()?;
    explain!(system; var, " = ", image);
    let (image, reason) = (image.clone(), system.take(position).reason);
    system.substitute(var, image, &reason);
    Ok(Some(Inference::Derived(reason)))
}
