//! The checks of the symbolic compiler, and what a counterexample to each must do in Cedar's authorizer.

use anyhow::Result;
use cedar_policy::{Authorizer, Decision, Policy, PolicySet, RequestEnv};
use cedar_policy_symcc::{
    CedarSymCompiler, CompiledPolicy, CompiledPolicySet, CompiledSchema, Env, err::Error, solver::LocalSolver,
};

/// Two policies: each alone, and both in one set.
pub struct Subject {
    policies: [CompiledPolicy; 2],
    sets: [PolicySet; 3],
    compiled_sets: [CompiledPolicySet; 3],
}

impl Subject {
    pub fn new(
        first: &Policy,
        second: &Policy,
        environment: &RequestEnv,
        schema: &CompiledSchema,
    ) -> Result<Self> {
        let set = |policies: &[&Policy]| {
            PolicySet::from_policies(policies.iter().copied().cloned()).map_err(Box::new)
        };
        let sets = [set(&[first])?, set(&[second])?, set(&[first, second])?];
        let policy = |policy| CompiledPolicy::compile(policy, environment, schema).map_err(Box::new);
        let compiled = |set| CompiledPolicySet::compile(set, environment, schema).map_err(Box::new);
        Ok(Self {
            policies: [policy(first)?, policy(second)?],
            compiled_sets: [compiled(&sets[0])?, compiled(&sets[1])?, compiled(&sets[2])?],
            sets,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Check {
    NeverErrors,
    AlwaysMatches,
    NeverMatches,
    MatchesImplies,
    MatchesEquivalent,
    MatchesDisjoint,
    AlwaysAllows,
    AlwaysDenies,
    Implies,
    Equivalent,
    Disjoint,
}

impl Check {
    pub const ALL: [Self; 11] = [
        Self::NeverErrors,
        Self::AlwaysMatches,
        Self::NeverMatches,
        Self::MatchesImplies,
        Self::MatchesEquivalent,
        Self::MatchesDisjoint,
        Self::AlwaysAllows,
        Self::AlwaysDenies,
        Self::Implies,
        Self::Equivalent,
        Self::Disjoint,
    ];

    /// A counterexample, unless the property holds.
    pub async fn ask(
        self,
        cedar: &mut CedarSymCompiler<LocalSolver>,
        subject: &Subject,
    ) -> Result<Option<Env>, Error> {
        let [p, q] = &subject.policies;
        let [first, second, both] = &subject.compiled_sets;
        match self {
            Self::NeverErrors => cedar.check_never_errors_with_counterexample_opt(p).await,
            Self::AlwaysMatches => cedar.check_always_matches_with_counterexample_opt(p).await,
            Self::NeverMatches => cedar.check_never_matches_with_counterexample_opt(p).await,
            Self::MatchesImplies => cedar.check_matches_implies_with_counterexample_opt(p, q).await,
            Self::MatchesEquivalent => cedar.check_matches_equivalent_with_counterexample_opt(p, q).await,
            Self::MatchesDisjoint => cedar.check_matches_disjoint_with_counterexample_opt(p, q).await,
            Self::AlwaysAllows => cedar.check_always_allows_with_counterexample_opt(both).await,
            Self::AlwaysDenies => cedar.check_always_denies_with_counterexample_opt(both).await,
            Self::Implies => cedar.check_implies_with_counterexample_opt(second, first).await,
            Self::Equivalent => cedar.check_equivalent_with_counterexample_opt(both, second).await,
            Self::Disjoint => cedar.check_disjoint_with_counterexample_opt(first, second).await,
        }
    }

    pub fn is_refuted_by(self, example: &Env, subject: &Subject) -> bool {
        let authorize = |set| Authorizer::new().is_authorized(&example.request, set, &example.entities);
        let responses = subject.sets.each_ref().map(authorize);
        let [first, second, both] =
            responses.each_ref().map(|response| response.decision() == Decision::Allow);
        // A policy that is alone in its set is the reason for the decision just when it matches.
        let [p, q, _] = responses.each_ref().map(|response| response.diagnostics().reason().next().is_some());
        match self {
            Self::NeverErrors => responses[0].diagnostics().errors().next().is_some(),
            Self::AlwaysMatches => !p,
            Self::NeverMatches => p,
            Self::MatchesImplies => p && !q,
            Self::MatchesEquivalent => p != q,
            Self::MatchesDisjoint => p && q,
            Self::AlwaysAllows => !both,
            Self::AlwaysDenies => both,
            Self::Implies => second && !first,
            Self::Equivalent => both != second,
            Self::Disjoint => first && second,
        }
    }
}
