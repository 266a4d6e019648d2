; rules: reals-as-integers
; expect: unsat
(declare-const s String)
(assert (< 0.3 (/ (str.len s) 3) 0.33))

; rules: real-bound real-bound-order
; expect: unsat
(declare-const x Real)
(assert (< 2.5 x 1.5))

; rules: real-definition real-farkas
; expect: unsat
(declare-const x Real)
(assert (is_int x))
(assert (< 0.25 x 0.75))

; rules: real-common-denominator
; expect: unsat
(declare-const a Real) (declare-const b Real) (declare-const c Real) (declare-const d Real)
(define-fun apart ((x Real) (y Real)) Bool (or (<= (+ x 1) y) (<= (+ y 1) x)))
(assert (and (apart a b) (apart a c) (apart a d) (apart b c) (apart b d) (apart c d)))
(assert (and (< 0 a 3) (< 0 b 3) (< 0 c 3) (< 0 d 3)))

; rules: real-product-sign
; expect: unsat
(declare-const x Real) (declare-const y Real)
(assert (and (< 0 x 1) (< 0 y 1) (> (* x y) 1)))

; rules: real-pin-factor
; expect: sat
(declare-const x Real) (declare-const y Real)
(assert (and (= (* x y) 7.5) (> x 2) (> y 1)))
