//! The normal form of products: a constant times the variable of a monomial.
//!
//! The factors of a monomial are atoms, and sums without a common divisor, so order and grouping do not matter. A sum
//! stays a factor, since `(x - y)^2` shows its sign only in that form. A lemma says what it is when multiplied out.

use dashu_int::IBig;
use indexmap::IndexMap;
use plait_arith::big;
use plait_budget::Ticked;
use plait_rules::table::products::{LOWER_PRODUCT, PRODUCT_DISTRIBUTION, PRODUCT_REGROUPING};
use plait_rules::{detail, log};
use plait_term::{Op, Sort, Term, TermMap, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::planes;
use super::polynomial::{Monomial, Polynomial};
use super::product::Product;
use crate::ledger::Ledger;

/// In a product of a higher degree, the variables of the two factors count as atoms.
const MOST_DEGREE: u32 = 64;
/// A product is multiplied out if that gives no more summands, and no higher degree.
const MOST_SUMMANDS: usize = 24;
const MOST_EXPANDED_DEGREE: u32 = 6;

#[derive(Default)]
pub(super) struct Monomials {
    variables: FxHashMap<Monomial, Term>,
    /// The inverse of `variables`.
    meanings: TermMap<Monomial>,
    /// The sums, and the variables of monomials that hold sums, as polynomials in factors that have no entry here.
    expansions: TermMap<Polynomial>,
    /// Each way in which a monomial has been factored, inner ones first, and whether a formula has it that way.
    products: IndexMap<Product, bool, FxBuildHasher>,
}

impl Monomials {
    pub fn products(&self) -> impl Iterator<Item = Product> {
        self.products.keys().copied()
    }

    /// A model may get the other products wrong, as they only serve to refute.
    pub fn is_written(&self, product: Product) -> bool {
        self.products[&product]
    }

    pub fn multiply(&mut self, terms: &mut Terms, ledger: &mut Ledger, operands: [Term; 2]) -> Ticked<Term> {
        LOWER_PRODUCT.require()?;
        let (left_content, left) = self.factor(terms, ledger, operands[0])?;
        let (right_content, right) = self.factor(terms, ledger, operands[1])?;
        log::describe(|| detail![operands[0], " times ", operands[1]]);
        let result = match terms.is_constant(left) || terms.is_constant(right) {
            true => terms.mul(left, right),
            false => self.product(terms, ledger, [left.min(right), left.max(right)], true)?,
        };
        let content = terms.apply(Op::Mul, &[left_content.into(), right_content.into()])?;
        Ok(terms.scale(content.int().clone(), result))
    }

    /// Factors a monomial in every way that leaves one atom and a monomial that there is.
    pub fn regroup(&mut self, terms: &mut Terms, ledger: &mut Ledger, variable: Term) -> Ticked<()> {
        let monomial = self.meaning(variable);
        for atom in monomial.factors() {
            let rest = monomial.over(&Monomial::of(atom)).and_then(|rest| self.variables.get(&rest).copied());
            let Some(factors) = rest.map(|rest| [atom.min(rest), atom.max(rest)]) else { continue };
            if !self.products.contains_key(&Product { factors, result: variable })
                && PRODUCT_REGROUPING.applies()
            {
                self.product(terms, ledger, factors, false)?;
            }
        }
        Ok(())
    }

    /// The variable for the square of a factor, if there is one.
    pub fn square(&self, factor: Term) -> Option<Term> {
        let monomial = self.meaning(factor);
        self.variables.get(&monomial.times(&monomial)).copied()
    }

    /// If the variable stands for a multiple of the factor, what that is multiplied by.
    pub fn cofactor(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        variable: Term,
        factor: Term,
    ) -> Ticked<Option<Term>> {
        let rest = self.meanings.get(&variable).and_then(|monomial| monomial.over(&self.meaning(factor)));
        rest.map(|rest| self.term_for(terms, ledger, &rest)).transpose()
    }

    /// A constant and a factor whose product is the term.
    pub fn factor(&mut self, terms: &mut Terms, ledger: &mut Ledger, term: Term) -> Ticked<(IBig, Term)> {
        let mut sum = Polynomial::linear(terms, term)?;
        let content = sum.remove_content()?;
        let factor = sum.to_term(terms, |terms, monomial| self.term_for(terms, ledger, monomial))?;
        if (2..=MOST_SUMMANDS).contains(&sum.summands().len()) {
            let mut expansion = Polynomial::default();
            for (monomial, coefficient) in sum.summands() {
                let atom = self.term_for(terms, ledger, monomial)?;
                for (part, factor) in self.expansion(atom).summands() {
                    expansion.add(part.clone(), big::product(coefficient, factor));
                }
            }
            self.expansions.insert(factor, expansion);
        }
        Ok((content, factor))
    }

    fn meaning(&self, factor: Term) -> Monomial {
        self.meanings.get(&factor).cloned().unwrap_or_else(|| Monomial::of(factor))
    }

    /// A product that was too large to multiply out is an atom.
    fn expansion(&self, factor: Term) -> Polynomial {
        let monomial = Some(self.meaning(factor)).filter(|monomial| !self.holds_sum(monomial));
        self.expansions
            .get(&factor)
            .cloned()
            .unwrap_or_else(|| monomial.unwrap_or(Monomial::of(factor)).into())
    }

    fn holds_sum(&self, monomial: &Monomial) -> bool {
        monomial.factors().any(|factor| self.expansions.contains_key(&factor))
    }

    /// The variable for the product of two factors.
    fn product(
        &mut self,
        terms: &mut Terms,
        ledger: &mut Ledger,
        factors: [Term; 2],
        is_written: bool,
    ) -> Ticked<Term> {
        let mut monomial = self.meaning(factors[0]).times(&self.meaning(factors[1]));
        if monomial.degree() > MOST_DEGREE {
            monomial = Monomial::of(factors[0]).times(&Monomial::of(factors[1]));
        }
        let result =
            *self.variables.entry(monomial.clone()).or_insert_with(|| terms.variable("product", Sort::Int));
        let product = Product { factors, result };
        if !self.products.contains_key(&product) {
            planes::introduce(terms, ledger, product);
        }
        *self.products.entry(product).or_default() |= is_written;
        if is_written && self.holds_sum(&monomial) && !self.expansions.contains_key(&result) {
            self.distribute(terms, ledger, product)?;
        }
        self.meanings.insert(result, monomial);
        Ok(result)
    }

    fn distribute(&mut self, terms: &mut Terms, ledger: &mut Ledger, product: Product) -> Ticked<()> {
        let [left, right] = product.factors.map(|factor| self.expansion(factor));
        let expansion = left.times(&right)?;
        let is_small = expansion.summands().len() <= MOST_SUMMANDS
            && expansion.summands().all(|(monomial, _)| monomial.degree() <= MOST_EXPANDED_DEGREE);
        if is_small && PRODUCT_DISTRIBUTION.is_on() {
            let sum = expansion.to_term(terms, |terms, monomial| self.term_for(terms, ledger, monomial))?;
            self.expansions.insert(product.result, expansion);
            PRODUCT_DISTRIBUTION.require()?;
            ledger.assume(terms.eq(product.result, sum));
        }
        Ok(())
    }

    /// It recurses no deeper than the degree.
    fn term_for(&mut self, terms: &mut Terms, ledger: &mut Ledger, monomial: &Monomial) -> Ticked<Term> {
        if monomial.degree() < 2 {
            return Ok(monomial.factors().next().unwrap_or(Term::ONE));
        } else if let Some(&variable) = self.variables.get(monomial) {
            return Ok(variable);
        }
        let [left, right] = monomial.halves();
        let (left, right) = (self.term_for(terms, ledger, &left)?, self.term_for(terms, ledger, &right)?);
        self.product(terms, ledger, [left.min(right), left.max(right)], false)
    }
}
