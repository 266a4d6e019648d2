; rules: case-of-concat case-twice
; expect: unsat
(declare-const s String) (declare-const t String)
(assert (distinct (str.to_lower (str.to_upper (str.++ s "A"))) (str.++ (str.to_lower s) "a")))

; rules: case-of-numeral
; expect: unsat
(declare-const n Int)
(assert (distinct (str.to_upper (str.from_int n)) (str.from_int n)))

; rules: case-of-reverse length-of-case
; expect: unsat
(declare-const s String) (declare-const t String)
(assert (distinct (str.len (str.to_lower (str.rev s))) (str.len s)))

; rules: case-unchanged
; expect: unsat
(declare-const s String) (declare-const t String)
(assert (= (str.to_lower s) (str.to_upper s)))
(assert (str.contains s "k"))

; rules: caseless-equation
; expect: unsat
(declare-const s String) (declare-const t String)
(assert (= (str.to_upper s) (str.to_upper t)))
(assert (distinct (str.to_lower s) (str.to_lower t)))

; rules: define-update
; expect: sat
(declare-const s String) (declare-const t String)
(assert (= (str.update s 1 "bc") "ab"))

; rules: define-last-index
; expect: unsat
(declare-const s String) (declare-const t String)
(assert (= (seq.last_indexof (str.++ s "a") "a") 0))
(assert (distinct s ""))

; rules: define-regex-index
; expect: unsat
(declare-const s String) (declare-const t String)
(assert (= (str.indexof_re (str.++ "a1" s) (re.range "0" "9") 0) 2))

; rules: define-character
; expect: unsat
(declare-const s String) (declare-const t String)
(assert (char.is_digit (seq.nth (str.++ "a" s) 0)))

; rules: loosen-code
; expect: sat
(declare-const s String) (declare-const t String)
(assert (= (seq.nth s (- 1)) 97))

; rules: reference-bounds
; expect: unsat
(declare-const s String) (declare-const t String)
(assert (str.in_re (str.++ "<" s ">") (re.from_ecma2020 '([<>]).*\1')))

; rules: reference-equations
; expect: unsat
(declare-const s String) (declare-const t String)
(assert (str.in_re s (re.from_ecma2020 '(.+)\1')))
(assert (= (str.len s) 7))

; rules: reference-split reference-verdict
; expect: unsat
(declare-const s String) (declare-const t String)
(assert (not (str.in_re (str.++ s "-" s) (re.from_ecma2020 '(a*)-\1'))))
(assert (str.in_re s (re.+ (str.to_re "a"))))
