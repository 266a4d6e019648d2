; rules: prove-definition prove-same-letter prove-difference
; options: --certify on
; expect: unsat
(declare-const s String) (declare-const i Int)
(assert (= (str.substr s i 2) "ab"))
(assert (distinct (str.at s (+ i 1)) "b"))

; rules: prove-congruence
; options: --certify on
; expect: unsat
(declare-fun f (Int) Int) (declare-const m Int) (declare-const n Int)
(assert (<= m n m))
(assert (< (f m) (f n)))

; rules: prove-by-substitution prove-empty
; options: --certify on
; expect: unsat
(declare-const s String) (declare-const R RegLan)
(assert (= R (re.+ (str.to_re "a"))))
(assert (str.in_re (str.++ s "b") (re.* R)))

; rules: prove-by-unfolding
; options: --certify on
; expect: unsat
(declare-const s String) (declare-const t String) (declare-const u String)
(assert (not (str.contains s t)))
(assert (distinct (str.replace_all s t u) s))

; rules: prove-product
; options: --certify on
; expect: unsat
(declare-const m Int) (declare-const n Int)
(assert (and (<= 2 m 3) (= (* m n) 7)))

; rules: prove-by-cancelling prove-by-counting
; options: --certify on
; expect: unsat
(declare-const x String) (declare-const y String)
(assert (= (str.++ "a" x "b" y) (str.++ x "b" y "a")))

; rules: prove-period
; options: --certify on
; expect: unsat
(declare-const x String) (declare-const y String)
(assert (str.in_re x (re.* (str.to_re "ab"))))
(assert (str.in_re y (re.* (str.to_re "abab"))))
(assert (distinct (str.++ x y) (str.++ y x)))

; rules: prove-first-match
; options: --certify on
; expect: unsat
(declare-const s String) (declare-const i Int)
(assert (= (str.at s i) "="))
(assert (< i (str.indexof s "=" 0)))

; rules: prove-digits
; options: --certify on
; expect: unsat
(declare-const s String)
(assert (= (str.at s 1) "x"))
(assert (< 5 (str.to_int s)))

; rules: prove-by-columns prove-magnitude
; options: --certify on
; expect: unsat
(declare-const x String)
(assert (str.in_re x (re.+ (str.to_re "37"))))
(assert (<= (str.to_int x) (+ (* 9 (str.len x)) 15)))

; rules: prove-by-delay
; options: --certify on
; expect: unsat
(declare-const s String)
(assert (distinct s (str.replace_all (str.replace_all s "'" "''") "''" "'")))

; rules: prove-lengths
; options: --certify on
; expect: unsat
(declare-const x String) (declare-const n Int)
(assert (str.in_re x (re.* (str.to_re "abc"))))
(assert (= (str.len x) (+ (* 3 n) 1)))

; rules: prove-letters
; options: --certify on
; expect: unsat
(declare-const x String) (declare-const i Int)
(assert (str.in_re x (re.* (re.range "a" "z"))))
(assert (< 122 (str.to_code (str.at x i))))

; rules: prove-by-cases
; options: --certify on
; expect: unsat
(declare-const x String) (declare-const y String)
(assert (str.in_re (str.++ x y) (re.union (str.to_re "aa") (str.to_re "bb"))))
(assert (str.in_re (str.++ y x) (re.union (str.to_re "ab") (str.to_re "ba"))))
