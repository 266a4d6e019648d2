; One reader takes 100,000 to 200,000 lines of text. Another takes at most 99,999 lines of comma-separated
; words. Is there a file that both accept? The loops are far too long to unroll.
(set-logic QF_SLIA)
(set-info :status unsat)
(declare-const file String)
(define-fun newline () RegLan (str.to_re "\u{a}"))
(define-fun word () RegLan (re.+ (re.range "a" "z")))
(assert (str.in_re file ((_ re.loop 100000 200000) (re.++ (re.* (re.range " " "~")) newline))))
(assert (str.in_re file ((_ re.loop 1 99999) (re.++ word (re.* (re.++ (str.to_re ",") word)) newline))))
(check-sat)
