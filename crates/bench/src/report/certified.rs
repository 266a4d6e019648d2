//! How many of the `unsat` answers have a certificate that the checker has accepted.

use super::judge::Scoreboard;
use super::table::Table;
use crate::results::CertificateCheck;

/// Of one contestant's `unsat` answers for which a certificate was sought.
pub(super) struct Certified {
    pub sought: usize,
    pub valid: usize,
    pub refused: usize,
}

impl Certified {
    /// Rounded down, so that 100% means all. `None` if none was sought.
    pub fn share(&self) -> Option<String> {
        let tenths = (self.valid * 1000).checked_div(self.sought)?;
        Some(format!("{}.{}%", tenths / 10, tenths % 10))
    }
}

impl Scoreboard<'_> {
    pub(super) fn certified(&self, contestant: usize) -> Certified {
        let checks = || self.rows.iter().filter_map(|row| row.cells[contestant].reply?.certificate);
        let count = |wanted| checks().filter(|&check| check == wanted).count();
        Certified {
            sought: checks().count(),
            valid: count(CertificateCheck::Valid),
            refused: count(CertificateCheck::Refused),
        }
    }

    pub(super) fn certificates(&self) -> Table {
        let mut rows = Vec::new();
        for (index, contestant) in self.contestants().iter().enumerate() {
            let certified = self.certified(index);
            if let Some(share) = certified.share() {
                let counts =
                    [certified.sought, certified.valid, certified.refused].map(|count| count.to_string());
                rows.push([contestant.name.clone()].into_iter().chain(counts).chain([share]).collect());
            }
        }
        let headings = &["contestant", "unsat", "certified", "refused", "share"];
        Table { title: "Certificates".into(), headings, word_columns: 1, rows }
    }
}
