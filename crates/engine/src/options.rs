//! Engine options. One declaration feeds the parser, `plait engines` and the differential tester.

use std::fmt;

#[derive(Clone, Copy, Debug)]
pub struct OptionSpec {
    pub name: &'static str,
    pub kind: OptionKind,
    /// As a user would type it.
    pub default: &'static str,
    pub help: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub enum OptionKind {
    /// `on` or `off`; `true` and `false` are read too, and the bare name means `on`.
    Flag,
    Number {
        min: u64,
        max: u64,
    },
    Choice(&'static [&'static str]),
}

impl OptionKind {
    /// A flag reads as 0 or 1, and a choice as its position.
    fn read(self, text: &str) -> Option<u64> {
        match self {
            OptionKind::Flag => match text {
                "on" | "true" => Some(1),
                "off" | "false" => Some(0),
                _ => None,
            },
            OptionKind::Number { min, max } => {
                text.parse().ok().filter(|number| (min..=max).contains(number))
            }
            OptionKind::Choice(names) => {
                names.iter().position(|&name| name == text).map(|index| index as u64)
            }
        }
    }
}

impl fmt::Display for OptionKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            OptionKind::Flag => write!(formatter, "on|off"),
            OptionKind::Number { min, max } => write!(formatter, "{min}..{max}"),
            OptionKind::Choice(names) => write!(formatter, "{}", names.join("|")),
        }
    }
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum OptionError {
    #[error("no option `{name}`; the options are: {valid}")]
    Name { name: String, valid: String },
    #[error("option `{name}` takes {kind}, not `{value}`")]
    Value { name: &'static str, kind: OptionKind, value: String },
}

/// A checked value for each declared option. Asking for an undeclared one is a bug, and panics.
#[derive(Clone, Debug)]
pub struct Options(Vec<(&'static OptionSpec, u64)>);

impl Options {
    pub fn parse(specs: &'static [OptionSpec], settings: &str) -> Result<Options, OptionError> {
        let read = |spec: &OptionSpec, value: &str| {
            let error = || OptionError::Value { name: spec.name, kind: spec.kind, value: value.into() };
            spec.kind.read(value).ok_or_else(error)
        };
        let defaults = specs.iter().map(|spec| Ok((spec, read(spec, spec.default)?)));
        let mut values = defaults.collect::<Result<Vec<_>, _>>()?;
        for setting in settings.split(',').filter(|setting| !setting.is_empty()) {
            let (name, text) = setting.split_once('=').unwrap_or((setting, "on"));
            let Some((spec, value)) = values.iter_mut().find(|(spec, _)| spec.name == name) else {
                let valid = specs.iter().map(|spec| spec.name).collect::<Vec<_>>().join(", ");
                return Err(OptionError::Name { name: name.into(), valid });
            };
            *value = read(spec, text)?;
        }
        Ok(Options(values))
    }

    fn entry(&self, name: &str) -> (&'static OptionSpec, u64) {
        *self.0.iter().find(|(spec, _)| spec.name == name).expect("the option is declared")
    }

    pub fn flag(&self, name: &str) -> bool {
        self.number(name) != 0
    }

    pub fn number(&self, name: &str) -> u64 {
        self.entry(name).1
    }

    pub fn choice(&self, name: &str) -> &'static str {
        let (spec, index) = self.entry(name);
        let OptionKind::Choice(names) = spec.kind else { panic!("option `{name}` is not a choice") };
        names[index as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPECS: &[OptionSpec] = &[
        OptionSpec { name: "cut", kind: OptionKind::Flag, default: "off", help: "" },
        OptionSpec { name: "depth", kind: OptionKind::Number { min: 1, max: 9 }, default: "3", help: "" },
        OptionSpec { name: "order", kind: OptionKind::Choice(&["up", "down"]), default: "up", help: "" },
    ];

    #[test]
    fn settings_override_defaults() {
        let options = Options::parse(SPECS, "cut,order=down").unwrap();
        assert_eq!(
            (options.flag("cut"), options.number("depth"), options.choice("order")),
            (true, 3, "down")
        );
    }

    #[test]
    fn errors_list_what_is_valid() {
        let error = |settings| Options::parse(SPECS, settings).unwrap_err().to_string();
        assert_eq!(error("cot=on"), "no option `cot`; the options are: cut, depth, order");
        assert_eq!(error("depth=10"), "option `depth` takes 1..9, not `10`");
    }
}
