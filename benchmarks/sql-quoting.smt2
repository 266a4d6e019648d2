; A query builder doubles each quote of its input, and puts the result between quotes.
;
; Can that be anything other than one string literal of SQL?
(set-logic QF_SLIA)
(set-info :status unsat)
(declare-const input String)
(define-fun quote () RegLan (str.to_re "'"))
(define-fun literal () RegLan (re.++ quote (re.* (re.union (re.diff re.allchar quote) (re.++ quote quote))) quote))
(assert (not (str.in_re (str.++ "'" (str.replace_all input "'" "''") "'") literal)))
(check-sat)
