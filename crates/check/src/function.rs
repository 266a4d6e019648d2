//! The sorts, and the interpreted functions that remain in the normal form.

/// The sort of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Bool,
    Int,
    String,
    RegLan,
    /// Any value at all, of which only its identity is known.
    Other,
}

impl Sort {
    /// The name, as a certificate spells it.
    pub fn name(self) -> &'static str {
        match self {
            Sort::Bool => "Bool",
            Sort::Int => "Int",
            Sort::String => "String",
            Sort::RegLan => "RegLan",
            Sort::Other => "Other",
        }
    }

    /// The interpreted sort of that name.
    pub(crate) fn named(name: &str) -> Option<Sort> {
        [Sort::Bool, Sort::Int, Sort::String, Sort::RegLan].into_iter().find(|sort| sort.name() == name)
    }
}

macro_rules! functions {
    ($($function:ident $name:literal ($($parameter:ident)*) $result:ident,)*) => {
        /// An interpreted function. `AtMostZero` has one argument `e`, and means `e ≤ 0`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Function {
            $($function,)*
        }

        impl Function {
            /// The name, as a certificate spells it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Function::$function => $name,)*
                }
            }

            pub(crate) fn named(name: &str) -> Option<Function> {
                match name {
                    $($name => Some(Function::$function),)*
                    _ => None,
                }
            }

            /// The sorts of the parameters and the result. In `=` and `ite`, `Other` stands for any one sort.
            pub(crate) fn signature(self) -> (&'static [Sort], Sort) {
                match self {
                    $(Function::$function => (&[$(Sort::$parameter),*], Sort::$result),)*
                }
            }
        }
    };
}

functions! {
    And "and" (Bool Bool) Bool,
    Equal "=" (Other Other) Bool,
    Ite "ite" (Bool Other Other) Other,
    AtMostZero "<=" (Int) Bool,
    Product "*" (Int Int) Int,
    Div "div" (Int Int) Int,
    Mod "mod" (Int Int) Int,
    Concat "str.++" (String String) String,
    Length "str.len" (String) Int,
    Substr "str.substr" (String Int Int) String,
    PrefixOf "str.prefixof" (String String) Bool,
    SuffixOf "str.suffixof" (String String) Bool,
    Contains "str.contains" (String String) Bool,
    IndexOf "str.indexof" (String String Int) Int,
    Less "str.<" (String String) Bool,
    Replace "str.replace" (String String String) String,
    ReplaceAll "str.replace_all" (String String String) String,
    ReplaceRe "str.replace_re" (String RegLan String) String,
    ReplaceReAll "str.replace_re_all" (String RegLan String) String,
    ToCode "str.to_code" (String) Int,
    FromCode "str.from_code" (Int) String,
    ToInt "str.to_int" (String) Int,
    FromInt "str.from_int" (Int) String,
    InRe "str.in_re" (String RegLan) Bool,
    ToRe "str.to_re" (String) RegLan,
    ReNone "re.none" () RegLan,
    ReAllChar "re.allchar" () RegLan,
    ReRange "re.range" (String String) RegLan,
    ReConcat "re.++" (RegLan RegLan) RegLan,
    ReUnion "re.union" (RegLan RegLan) RegLan,
    ReInter "re.inter" (RegLan RegLan) RegLan,
    ReStar "re.*" (RegLan) RegLan,
    ReComp "re.comp" (RegLan) RegLan,
    Char "@char" (String Int) Int,
    Count "@count" (String Int Int) Int,
    Prefix "@prefix" (String String) Int,
    Suffix "@suffix" (String String) Int,
    Power "@power" (Int) Int,
    Digits "@digits" (String Int) Int,
    Replaced "@replaced" (String String) Int,
    Outside "@outside" (String RegLan) Int,
    Cut "@cut" (String RegLan RegLan) Int,
    Match "@match" (String RegLan) Int,
    MatchLength "@match_length" (String RegLan) Int,
    Separator "@separator" (RegLan RegLan) String,
    ReRepeat "@re.repeat" (RegLan Int Int) RegLan,
    ReAfter "@re.after" (RegLan RegLan) RegLan,
    ReBefore "@re.before" (RegLan RegLan) RegLan,
    ReResidue "@re.residue" (Int Int) RegLan,
    ReImage "@re.image" (RegLan RegLan RegLan) RegLan,
    ReSource "@re.source" (RegLan RegLan RegLan) RegLan,
    ReImageAll "@re.image_all" (RegLan RegLan RegLan) RegLan,
    ReSourceAll "@re.source_all" (RegLan RegLan RegLan) RegLan,
}
