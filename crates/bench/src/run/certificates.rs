//! Checking Plait's certificates against the benchmark.

use plait_check::{Budget, check};

use super::script::Script;
use crate::results::{CertificateCheck, Reply, Status};

/// Marks each `unsat` among the replies. If the checker refuses the certificates, returns why.
pub fn check_certificates(script: &Script, certificates: &[u8], replies: &mut [Reply]) -> Option<String> {
    let [text, certificates] = [&script.text[..], certificates].map(String::from_utf8_lossy);
    let proven =
        if certificates.is_empty() { Ok(Vec::new()) } else { check(&text, &certificates, Budget::default()) };
    let proven = proven.map(|checks| Vec::from_iter(checks.iter().filter_map(|&n| script.numbered.get(n))));
    for (position, reply) in replies.iter_mut().enumerate().filter(|(_, reply)| reply.answer == Status::Unsat)
    {
        reply.certificate = Some(match &proven {
            Ok(positions) if positions.binary_search(&&position).is_ok() => CertificateCheck::Valid,
            Ok(_) => CertificateCheck::Missing,
            Err(_) => CertificateCheck::Refused,
        });
    }
    proven.err().map(|refusal| format!("the checker refused the certificates: {refusal}"))
}

#[cfg(test)]
mod tests {
    use CertificateCheck::{Missing, Refused, Valid};

    use super::*;

    #[test]
    fn only_the_check_that_a_certificate_proves_is_marked_valid() {
        let text = b"(check-sat) (assert false) (check-sat-using smt) (check-sat)";
        let script = Script::prepare(&text[..], false).unwrap();
        let marks = |check: usize| {
            let certificate =
                format!("(plait-certificate 1 :check {check}) (c 1 (false) assume) (c 2 () rup 1)");
            let mut replies =
                [Status::Sat, Status::Unsat, Status::Unsat].map(|answer| Reply::new(answer, 0.0));
            let complaint = check_certificates(&script, certificate.as_bytes(), &mut replies);
            (replies.map(|reply| reply.certificate), complaint.is_some())
        };
        assert_eq!(marks(1), ([None, Some(Missing), Some(Valid)], false));
        assert_eq!(marks(0), ([None, Some(Refused), Some(Refused)], true));
    }
}
