; rules: lower-division-by-zero
; expect: sat
(declare-const n Int)
(assert (= (div n 0) 7))

; rules: lower-division
; expect: unsat
(declare-const m Int) (declare-const n Int)
(assert (< 0 m))
(assert (>= (mod n m) m))

; rules: lower-product product-small-factor
; expect: sat
(declare-const m Int) (declare-const n Int)
(assert (= (* m n) 6))
(assert (< 1 m n))

; rules: product-magnitude
; expect: unsat
(declare-const m Int) (declare-const n Int)
(assert (< 9 m))
(assert (< 9 n))
(assert (< (* m n) 0))

; rules: product-distribution
; expect: unsat
(declare-const m Int) (declare-const n Int)
(assert (distinct (* (+ m n) (- m n)) (- (* m m) (* n n))))

; rules: product-tangent product-bound
; expect: unsat
(declare-const m Int) (declare-const n Int)
(assert (<= 10 m 20))
(assert (<= 10 n 20))
(assert (> (* m n) 400))

; rules: product-square
; expect: unsat
(declare-const n Int)
(assert (= (* n n) 29))

; rules: product-shared-factor
; expect: unsat
(declare-const a Int) (declare-const n Int)
(assert (> n 0))
(assert (distinct (mod (+ a n n) n) (mod a n)))

; rules: product-order
; expect: unsat
(declare-const m Int) (declare-const n Int)
(assert (< 0 m n))
(assert (>= (* m m) (* n n)))

; rules: product-divisors
; expect: unsat
(declare-const m Int) (declare-const n Int)
(assert (< 1 m n))
(assert (= (* m n) 1000003))

; rules: product-digits
; options: --without product-divisors,product-bound,pin-factors,shorten-factors
; expect: unsat
(declare-const m Int) (declare-const n Int)
(assert (< 1 m 16))
(assert (< 1000002 (* m n) 1000004))

; rules: pin-factors
; expect: sat
(declare-const m Int) (declare-const n Int)
(assert (< 100 m n))
(assert (> (* m n) 1000000))

; rules: shorten-factors
; expect: sat
(declare-const m Int) (declare-const n Int)
(assert (< 0 n))
(assert (= (* m m) (+ 1 (* 7 n n))))

; rules: product-binomial
; expect: unsat
(declare-const m Int) (declare-const n Int)
(assert (< (+ (* m m) (* n n)) (* 2 m n)))

; rules: product-regrouping
; expect: unsat
(declare-const k Int) (declare-const m Int) (declare-const n Int) (declare-const p Int)
(assert (= p (* m n)))
(assert (distinct (* k p) (* k m n)))

; rules: quotient-multiples
; expect: unsat
(declare-const a Int) (declare-const k Int) (declare-const n Int)
(assert (> n 0))
(assert (distinct (mod (+ a (* k n)) n) (mod a n)))

; rules: product-residue
; expect: unsat
(declare-const n Int)
(assert (= (mod (* n (+ n 1)) 2) 1))

; rules: expand-power
; expect: sat
(declare-const n Int)
(assert (= (^ n 3) (- 343)))

; rules: lower-power power-exponent power-growth
; expect: sat
(declare-const n Int)
(assert (= (^ 3 n) 59049))
(assert (>= n 0))

; rules: power-step
; expect: unsat
(declare-const n Int)
(assert (>= n 0))
(assert (distinct (^ 2 (+ n 1)) (* 2 (^ 2 n))))
