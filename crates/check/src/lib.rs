//! Checks a certificate against a script, as `docs/certificates.md` specifies. It depends on no other Plait crate.
