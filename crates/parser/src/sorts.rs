//! Sort expressions. Plait's four sorts have no parameters, so a defined sort is one of them, one of its own
//! parameters, or foreign.

use plait_term::Sort;

use crate::{Environment, Error, Kind, Sexp};

const NATIVE: [(&str, Sort); 4] =
    [("Bool", Sort::Bool), ("Int", Sort::Int), ("String", Sort::String), ("RegLan", Sort::RegLan)];

const FOREIGN: [&str; 13] = [
    "Real",
    "Array",
    "BitVec",
    "FloatingPoint",
    "Float16",
    "Float32",
    "Float64",
    "Float128",
    "RoundingMode",
    "Seq",
    "Set",
    "Char",
    "Unicode",
];

#[derive(Clone, Copy)]
pub(crate) enum SortDefinition {
    Native(Sort),
    /// The argument at this position.
    Parameter(usize),
    Foreign,
}

impl Environment {
    /// A sort of another theory gives an error that is marked as unsupported.
    pub(crate) fn sort(&self, sexp: Sexp) -> Result<Sort, Error> {
        match self.resolve_sort(sexp, &[])? {
            SortDefinition::Native(sort) => Ok(sort),
            _ => Err(sexp.error(format!("the sort {}", sexp.to_line())).unsupported()),
        }
    }

    pub(crate) fn define_sort(&mut self, name: Sexp, definition: SortDefinition) -> Result<(), Error> {
        let symbol = name.symbol()?;
        if native(symbol).is_some() || self.sorts.contains_key(symbol) {
            return Err(name.error(format!("the sort `{}` is already declared", name.text())));
        }
        self.sorts.insert(symbol.into(), definition);
        Ok(())
    }

    pub(crate) fn resolve_sort(&self, mut sexp: Sexp, parameters: &[&[u8]]) -> Result<SortDefinition, Error> {
        loop {
            let mut items = sexp.items().filter(|item| !item.is_word("_"));
            let head = if sexp.kind() == Kind::List { items.next().unwrap_or(sexp) } else { sexp };
            let name = head.as_symbol().ok_or_else(|| head.error("expected a sort"))?;
            if let Some(position) = parameters.iter().position(|&parameter| parameter == name) {
                return Ok(SortDefinition::Parameter(position));
            }
            match self.sorts.get(name).or_else(|| self.retired_sorts.get(name)) {
                Some(&SortDefinition::Parameter(position)) => {
                    sexp = items.nth(position).ok_or_else(|| sexp.error("this sort lacks an argument"))?;
                }
                Some(&definition) => return Ok(definition),
                None => return self.theory_sort(head, items.next()),
            }
        }
    }

    fn theory_sort(&self, head: Sexp, argument: Option<Sexp>) -> Result<SortDefinition, Error> {
        let name = head.content();
        match (name, native(name), argument.map(Sexp::content)) {
            (_, Some(sort), None) => Ok(SortDefinition::Native(sort)),
            (_, Some(sort), Some(_)) => Err(head.error(format!("the sort {sort} takes no arguments"))),
            (b"RegEx", _, Some(b"String")) => Ok(SortDefinition::Native(Sort::RegLan)),
            (b"Seq", _, Some(b"Char" | b"Unicode")) => Ok(SortDefinition::Native(Sort::String)),
            _ if FOREIGN.iter().any(|foreign| foreign.as_bytes() == name) => Ok(SortDefinition::Foreign),
            _ => {
                let defined = self.sorts.keys().map(|known| &**known);
                let known = NATIVE.iter().map(|(known, _)| known.as_bytes()).chain(defined);
                Err(head.error(format!("unknown sort `{}`", head.text())).suggesting(name, known))
            }
        }
    }
}

fn native(name: &[u8]) -> Option<Sort> {
    NATIVE.iter().find(|(known, _)| known.as_bytes() == name).map(|&(_, sort)| sort)
}
