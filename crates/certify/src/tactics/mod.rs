//! The tactics. Each looks at one case of the search and answers with lemmas, and changes nothing else.

mod congruence;
mod counting;
mod definitions;
mod equations;
mod languages;
mod numerals;
mod positions;
mod substitution;
mod unfolding;

use plait_budget::Ticked;

use crate::lemma::Lemmas;
use crate::store::Store;
use crate::view::View;
use languages::Graph;
use positions::Layout;

pub use definitions::define;

pub type Tactic = fn(&mut Store, &mut Case, &mut Lemmas) -> Ticked<()>;

/// It needs no definitions, so it goes before them.
pub const FIRST_TACTIC: Tactic = |store, case, lemmas| {
    substitution::substitute(store, &case.view, lemmas)?;
    case.with_graph(store, lemmas, |_, _, _, _| Ok(()))
};

/// Those that end most cases cheaply come first, and those that can go on for ever last.
pub const TACTICS: [Tactic; 11] = [
    |store, case, lemmas| equations::simplify(store, &case.view, lemmas),
    |store, case, lemmas| {
        case.with_graph(store, lemmas, |store, _, graph, lemmas| graph.backward(store, lemmas))
    },
    |store, case, lemmas| case.with_graph(store, lemmas, languages::correct_lengths),
    |store, case, lemmas| case.with_graph(store, lemmas, languages::share_period),
    |store, case, lemmas| case.with_graph(store, lemmas, numerals::refute),
    |store, case, lemmas| case.with_layout(store, lemmas, positions::repair),
    |store, case, lemmas| case.with_both(store, lemmas, languages::correct_letters),
    |store, case, lemmas| case.with_graph(store, lemmas, languages::split),
    |store, case, lemmas| case.with_layout(store, lemmas, congruence::identify),
    |store, case, lemmas| case.with_graph(store, lemmas, counting::count_late),
    |store, case, lemmas| case.with_layout(store, lemmas, unfolding::unfold),
];

/// They are tried one by one when no other tactic has a lemma.
pub const LAST_RESORTS: [Tactic; 4] = [
    |store, case, lemmas| case.with_graph(store, lemmas, counting::count),
    |store, case, lemmas| positions::differ_everywhere(store, &case.view, lemmas),
    |store, case, lemmas| case.with_graph(store, lemmas, languages::split_subjects),
    |store, case, lemmas| case.with_graph(store, lemmas, languages::read_all_letters),
];

/// One case, with the analyses that several tactics share.
pub struct Case {
    pub view: View,
    graph: Option<Graph>,
    layout: Option<Layout>,
}

impl Case {
    pub fn new(view: View) -> Case {
        Case { view, graph: None, layout: None }
    }

    /// Runs a tactic on the languages of the strings, unless one of them is empty.
    fn with_graph(
        &mut self,
        store: &mut Store,
        lemmas: &mut Lemmas,
        tactic: impl FnOnce(&mut Store, &View, &mut Graph, &mut Lemmas) -> Ticked<()>,
    ) -> Ticked<()> {
        let mut graph = match self.graph.take() {
            Some(graph) => graph,
            None => Graph::forward(store, &self.view, lemmas)?,
        };
        if !graph.is_refuted {
            tactic(store, &self.view, &mut graph, lemmas)?;
        }
        self.graph = Some(graph);
        Ok(())
    }

    /// Runs a tactic on the letters of the strings, unless two of them clash or they are too many.
    fn with_layout(
        &mut self,
        store: &mut Store,
        lemmas: &mut Lemmas,
        tactic: impl FnOnce(&mut Store, &View, &Layout, &mut Lemmas) -> Ticked<()>,
    ) -> Ticked<()> {
        if self.layout.is_none() {
            self.layout = Some(Layout::new(store, &self.view, lemmas)?);
        }
        match &self.layout {
            Some(layout) if layout.is_complete => tactic(store, &self.view, layout, lemmas),
            _ => Ok(()),
        }
    }

    fn with_both(
        &mut self,
        store: &mut Store,
        lemmas: &mut Lemmas,
        tactic: fn(&mut Store, &View, &mut Graph, &Layout, &mut Lemmas) -> Ticked<()>,
    ) -> Ticked<()> {
        self.with_layout(store, lemmas, |_, _, _, _| Ok(()))?;
        let Some(layout) = self.layout.take_if(|layout| layout.is_complete) else { return Ok(()) };
        let result = self.with_graph(store, lemmas, |store, view, graph, lemmas| {
            tactic(store, view, graph, &layout, lemmas)
        });
        self.layout = Some(layout);
        result
    }
}
