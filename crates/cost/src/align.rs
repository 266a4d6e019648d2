//! Solving at fixed lengths, for what the automata leave open: cyclic equations, disequations, conversions.
//!
//! Once every length is known, an equation only says which positions hold the same letter. Those classes are
//! found by union-find, runs of classes that always stand together become one *piece*, and each variable is a
//! row of pieces and letters. What is left has no equations, and the word layer decides it.

use plait_arith::{Linear, Var};
use plait_automata::Char;
use plait_budget::{Ticked, charge};
use plait_engine::Statistics;
use plait_term::{Terms, Value};
use plait_words::{Basic, Concat, Conjunction, Kind, Satisfiability, Token, Valuation, solve_leaf};
use rustc_hash::FxHashMap;

use crate::candidate::spell;

/// What became of some constraints at one choice of lengths. A clash says nothing of other lengths.
pub enum Trial {
    Model(Vec<Value>),
    /// With the positions of the constraints to blame.
    Clash(Vec<usize>),
    Undecided,
}

/// Decides the constraints, none of them an application, with the lengths given by variable.
/// A clash blames every equation.
pub fn solve_at_lengths(
    terms: &mut Terms,
    kinds: &[Kind],
    constraints: &[&Basic],
    lengths: &[usize],
    stats: &mut Statistics,
) -> Ticked<Trial> {
    let (equations, others): (Vec<usize>, Vec<usize>) =
        (0..constraints.len()).partition(|&index| matches!(constraints[index], Basic::Equal(..)));
    let mut cells = Cells::new(lengths)?;
    for (count, &index) in equations.iter().enumerate() {
        if let Basic::Equal(left, right) = constraints[index]
            && !cells.equate(left, right)?
        {
            return Ok(Trial::Clash(equations[..=count].to_vec()));
        }
    }
    // The old variables stay, as integers, for the arithmetic that mentions their lengths.
    let mut leaf = Conjunction { kinds: vec![Kind::Integer; kinds.len()], ..Conjunction::default() };
    let (rows, pieces) = cells.into_pieces(&mut leaf)?;
    for &index in &others {
        let mut constraint = constraints[index].clone();
        for string in constraint.strings_mut() {
            let expand = |token: &Token| token.as_var().map_or(vec![*token], |var| rows[var.index()].clone());
            *string = string.iter().flat_map(expand).collect();
            charge(string.len())?;
        }
        leaf.constraints.push(constraint);
    }
    let strings = (0..kinds.len()).filter(|&index| kinds[index] == Kind::String);
    let fixed = strings.clone().map(|index| (Var::new(index), lengths[index])).chain(pieces);
    leaf.constraints.extend(
        fixed.map(|(var, length)| Basic::Arithmetic(Linear::from(var).equals(&Linear::constant(length)))),
    );
    Ok(match solve_leaf(terms, &leaf, stats)? {
        Satisfiability::Sat(Valuation { mut values, long }) if long.is_empty() => {
            for index in strings {
                values[index] = Value::from(spell(&rows[index], |piece| values[piece.index()].word())?);
            }
            values.truncate(kinds.len());
            Trial::Model(values)
        }
        Satisfiability::Unsat(_, core) => Trial::Clash(
            core.into_iter().filter_map(|index| others.get(index).copied()).chain(equations).collect(),
        ),
        Satisfiability::Sat(_) | Satisfiability::Unknown(_) => Trial::Undecided,
    })
}

type Cell = usize;

/// What stands next to a class of cells, wherever it occurs.
#[derive(Clone, Copy, PartialEq)]
enum Neighbour {
    Unseen,
    Always(Cell),
    Varies,
}

impl Neighbour {
    fn note(&mut self, class: Option<Cell>) {
        let seen = class.map_or(Neighbour::Varies, Neighbour::Always);
        *self = if *self == Neighbour::Unseen || *self == seen { seen } else { Neighbour::Varies };
    }
}

/// One cell for each position of each variable, and after those one for each letter.
struct Cells {
    /// By variable, its first cell; then the first cell of a letter.
    starts: Vec<Cell>,
    /// The root of a class is its largest cell, so it is the letter if the class has one.
    parents: Vec<Cell>,
    letters: Vec<Char>,
    cell_of_letter: FxHashMap<Char, Cell>,
}

impl Cells {
    fn new(lengths: &[usize]) -> Ticked<Cells> {
        let mut starts = vec![0];
        lengths.iter().for_each(|length| starts.push(starts[starts.len() - 1] + length));
        let total = starts[lengths.len()];
        charge(total / 4)?;
        Ok(Cells {
            starts,
            parents: (0..total).collect(),
            letters: Vec::new(),
            cell_of_letter: FxHashMap::default(),
        })
    }

    fn letter(&self, cell: Cell) -> Option<Char> {
        cell.checked_sub(self.starts[self.starts.len() - 1]).map(|index| self.letters[index])
    }

    fn find(&mut self, mut cell: Cell) -> Cell {
        while self.parents[cell] != cell {
            self.parents[cell] = self.parents[self.parents[cell]];
            cell = self.parents[cell];
        }
        cell
    }

    fn cells_of(&mut self, string: &[Token]) -> Ticked<Vec<Cell>> {
        let mut cells = Vec::new();
        for token in string {
            match *token {
                Token::Var(var) => cells.extend(self.starts[var.index()]..self.starts[var.index() + 1]),
                Token::Letter(letter) => {
                    cells.push(*self.cell_of_letter.entry(letter).or_insert_with(|| {
                        self.letters.push(letter);
                        self.parents.push(self.parents.len());
                        self.parents.len() - 1
                    }))
                }
            }
        }
        charge(1 + cells.len() / 4)?;
        Ok(cells)
    }

    /// Whether two strings of one length can be equal.
    fn equate(&mut self, left: &[Token], right: &[Token]) -> Ticked<bool> {
        let (left, right) = (self.cells_of(left)?, self.cells_of(right)?);
        Ok(left.into_iter().zip(right).all(|(a, b)| {
            let (a, b) = (self.find(a), self.find(b));
            self.parents[a.min(b)] = a.max(b);
            a == b || self.letter(a.min(b)).is_none()
        }))
    }

    /// The row of each variable, and the length of each piece. The pieces are new variables of `leaf`.
    #[expect(clippy::type_complexity, reason = "two plain lists")]
    fn into_pieces(mut self, leaf: &mut Conjunction) -> Ticked<(Vec<Concat>, Vec<(Var, usize)>)> {
        charge(self.parents.len() / 2)?;
        let classes: Vec<Cell> = (0..self.parents.len()).map(|cell| self.find(cell)).collect();
        let spellings = || self.starts.windows(2).map(|ends| &classes[ends[0]..ends[1]]);
        let (mut before, mut after) =
            (vec![Neighbour::Unseen; classes.len()], vec![Neighbour::Unseen; classes.len()]);
        for spelling in spellings() {
            for (place, &class) in spelling.iter().enumerate() {
                before[class].note(place.checked_sub(1).map(|place| spelling[place]));
                after[class].note(spelling.get(place + 1).copied());
            }
        }
        let stand_together = |&a: &Cell, &b: &Cell| {
            after[a] == Neighbour::Always(b)
                && before[b] == Neighbour::Always(a)
                && self.letter(a.max(b)).is_none()
        };
        let (mut pieces, mut piece_at) = (Vec::new(), FxHashMap::default());
        let mut token = |run: &[Cell]| match self.letter(run[0]) {
            Some(letter) => Token::Letter(letter),
            None => Token::Var(*piece_at.entry(run[0]).or_insert_with(|| {
                let piece = leaf.new_var(Kind::String);
                pieces.push((piece, run.len()));
                piece
            })),
        };
        let rows =
            spellings().map(|spelling| spelling.chunk_by(stand_together).map(&mut token).collect()).collect();
        Ok((rows, pieces))
    }
}
