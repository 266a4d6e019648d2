//! `get-option` and `get-info`.

use plait_parser::Sexp;

use crate::options::{Priority, Setting};
use crate::reply::{Reply, quoted};
use crate::{Answer, Solver};

impl Solver {
    pub(crate) fn get_option(&mut self, keyword: Sexp) -> Reply {
        Reply::Text(match self.options.setting(keyword) {
            None => return Reply::Unsupported,
            Some(Setting::Flag(flag)) => flag.to_string(),
            Some(Setting::Priority(Priority::Lexicographic)) => "lex".into(),
            Some(Setting::Priority(Priority::Independent)) => "box".into(),
            Some(Setting::Number(number)) => number.to_string(),
            Some(Setting::Timeout(set)) => {
                set.unwrap_or(self.config.timeout).unwrap_or_default().as_millis().to_string()
            }
            Some(Setting::ResourceLimit(set)) => {
                set.unwrap_or(self.config.resource_limit).unwrap_or(0).to_string()
            }
            Some(Setting::Channel(channel, target)) => {
                quoted(target.as_deref().unwrap_or(channel.default_target()))
            }
        })
    }

    pub(crate) fn get_info(&self, keyword: Sexp) -> Reply {
        let value = match keyword.content() {
            b":name" => quoted("Plait"),
            b":version" => quoted(env!("CARGO_PKG_VERSION")),
            b":authors" => quoted("the Plait project"),
            b":error-behavior" => "continued-execution".into(),
            b":assertion-stack-levels" => self.stack.depth().to_string(),
            b":rlimit" => self.statistics.work().to_string(),
            b":reason-unknown" => match &self.answer {
                Some(Answer::Unknown(reason)) => quoted(reason),
                _ => quoted(""),
            },
            b":all-statistics" => {
                let (time, winner) = (self.statistics.time().as_secs_f64(), quoted(self.statistics.winner()));
                let bugs = self.statistics.bugs().len();
                return Reply::Text(format!("(:time {time:.6}\n :winner {winner}\n :engine-bugs {bugs})"));
            }
            _ => return Reply::Unsupported,
        };
        Reply::Text(format!("({} {value})", keyword.text()))
    }
}
