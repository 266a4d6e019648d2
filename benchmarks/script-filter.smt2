; A comment form removes script elements and unwraps links, in JavaScript:
;
;   comment.replace(/<script\b[^>]*>.*?<\/script>/gis, "").replace(/<a\b[^>]*>(.*?)<\/a>/gi, "$1")
;
; Can a printable comment still make the page run a script?
(set-logic QF_SLIA)
(set-info :status sat)
(declare-const comment String)
(define-fun without-scripts () String
  (str.replace_cg_all comment (re.from_ecma2020_flags '<script\b[^>]*>.*?<\/script>' "is") re.eps))
(define-fun shown () String
  (str.replace_cg_all without-scripts (re.from_ecma2020_flags '<a\b[^>]*>(.*?)<\/a>' "i") (_ re.reference 1)))
(assert (str.in_re comment (re.* (re.range " " "~"))))
(assert (str.contains shown "<script>alert(1)</script>"))
(check-sat)
(get-model)
