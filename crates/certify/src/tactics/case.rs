//! One case of the search, with the analyses that several tactics share.

use plait_budget::{Stop, Ticked};

use super::languages::Graph;
use super::positions::Layout;
use crate::lemma::Lemmas;
use crate::store::Store;
use crate::view::View;

type GraphTactic = fn(&mut Store, &View, &mut Graph, &mut Lemmas) -> Ticked<()>;

pub struct Case {
    pub view: View,
    graph: Option<Graph>,
    /// Whether the graph has the languages that come from the parts of strings.
    is_pulled_up: bool,
    layout: Option<Layout>,
}

impl Case {
    pub fn new(view: View) -> Case {
        Case { view, graph: None, is_pulled_up: false, layout: None }
    }

    /// Works out the languages of the strings, for the tactics that come later.
    pub(super) fn find_languages(&mut self, store: &mut Store, lemmas: &mut Lemmas) -> Ticked<()> {
        self.graph.insert(Graph::new(store, &self.view)?).forward(store, lemmas)?;
        self.is_pulled_up = true;
        Ok(())
    }

    /// Runs a tactic that needs only the classes of equal strings and their own memberships.
    pub(super) fn with_classes(
        &mut self,
        store: &mut Store,
        lemmas: &mut Lemmas,
        tactic: GraphTactic,
    ) -> Ticked<()> {
        tactic(store, &self.view, self.graph.as_mut().ok_or(Stop::Fuel)?, lemmas)
    }

    /// Runs a tactic on the languages, unless one of them is empty. It starves while they are not known.
    pub(super) fn with_graph(
        &mut self,
        store: &mut Store,
        lemmas: &mut Lemmas,
        tactic: GraphTactic,
    ) -> Ticked<()> {
        let graph = self.graph.as_mut().filter(|_| self.is_pulled_up).ok_or(Stop::Fuel)?;
        if graph.is_refuted { Ok(()) } else { tactic(store, &self.view, graph, lemmas) }
    }

    /// Runs a tactic on the letters of the strings, unless two of them clash or they are too many.
    pub(super) fn with_layout(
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

    /// Runs a tactic on the languages and the letters, which an earlier tactic has laid out.
    pub(super) fn with_both(
        &mut self,
        store: &mut Store,
        lemmas: &mut Lemmas,
        tactic: fn(&mut Store, &View, &mut Graph, &Layout, &mut Lemmas) -> Ticked<()>,
    ) -> Ticked<()> {
        let (graph, layout) =
            self.graph.as_mut().filter(|_| self.is_pulled_up).zip(self.layout.as_ref()).ok_or(Stop::Fuel)?;
        if graph.is_refuted || !layout.is_complete {
            Ok(())
        } else {
            tactic(store, &self.view, graph, layout, lemmas)
        }
    }
}
