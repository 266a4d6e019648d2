; rules: reuse-model
; expect: sat
(declare-const x String)
(assert (= x "ab"))
(check-sat)
(assert (str.prefixof "a" x))

; rules: repair-model
; expect: sat
(declare-const x String) (declare-const y String)
(assert (= x "ab"))
(check-sat)
(assert (= y (str.++ x x)))

; rules: reuse-verdict
; expect: unsat
(declare-const x Int) (declare-const y Int) (declare-const z Int)
(assert (and (< x y) (< y z) (< z x)))
(check-sat)

; rules: expand-definition assert-domain
; expect: unsat
(declare-const x String)
(define-fun first ((s String)) String ((_ str.extract 1) s (re.from_ecma2020 '(a).*')))
(assert (= (first x) "a"))
(assert (str.prefixof "b" x))

; rules: spell-out-regex
; expect: unsat
(declare-const r RegLan)
(assert (= r (str.to_re "a")))
(assert (str.in_re "B" (re.case_insensitive r)))

; rules: divisibility
; expect: unsat
(declare-const n Int)
(assert (exists ((k Int)) (= n (* 3 k))))
(assert (< 3 n 6))

; rules: transducer-run
; expect: sat
(set-option :parse-transducers true)
(define-fun-rec subword ((x String) (y String)) Bool
  (or (and (= x "") (= y ""))
      (and (not (= x "")) (subword (str.tail x) y))
      (and (not (= x "")) (not (= y "")) (= (str.head x) (str.head y)) (subword (str.tail x) (str.tail y)))))
(declare-const x String)
(assert (subword x "ab"))
(assert (= (str.len x) 3))

; rules: bound-objective pump-ray
; expect: sat
(declare-const x String)
(assert (str.in_re x (re.* (str.to_re "ab"))))
(maximize (str.len x))
