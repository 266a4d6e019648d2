; rules: narrow-binder solve-bound-variable
; expect: unsat
(declare-const s String)
(assert (forall ((unused Int) (t String)) (=> (= t (str.++ s "a")) (= (str.len t) 0))))

; rules: merge-binders test-points
; expect: unsat
(declare-const n Int)
(assert (forall ((i Int)) (forall ((j Int)) (=> (< n i j) (< (+ n 2) j)))))

; rules: expand-small-sort bind-fields
; expect: unsat
(declare-datatype Flags ((flags (read Bool) (size Int))))
(assert (forall ((f Flags)) (or (read f) (> (size f) 0))))

; rules: quantified-words
; expect: unsat
(declare-const s String)
(assert (forall ((w String)) (=> (str.in_re w (re.+ (re.range "0" "9"))) (not (str.contains s w)))))
(assert (str.suffixof "7" s))

; rules: quantified-positions
; expect: unsat
(declare-const s String)
(assert (forall ((i Int)) (=> (= (str.at s i) "q") (= (str.at s (+ i 1)) "u"))))
(assert (str.suffixof "q" s))

; rules: quantifier-witness match-trigger
; expect: unsat
(declare-fun f (String) Int)
(assert (forall ((s String)) (> (f s) (str.len s))))
(assert (exists ((t String)) (= (f t) 0)))

; rules: counterexample-instance
; expect: unsat
(declare-const n Int)
(assert (forall ((i Int)) (or (< i n) (= (mod i 5) 0))))

; rules: expand-range
; expect: sat
(declare-fun f (Int) Int)
(assert (forall ((i Int)) (=> (<= 1 i 20) (= (f i) (+ (f (- i 1)) i)))))

; rules: complete-model
; expect: sat
(declare-fun f (String) String)
(assert (forall ((s String)) (= (f s) (str.++ s s))))
(assert (distinct (f "a") (f "b")))

; rules: finite-universe
; expect: sat
(declare-sort User 0)
(declare-const alice User)
(declare-const bob User)
(assert (forall ((u User)) (distinct (= u alice) (= u bob))))

; rules: evaluate-call
; expect: unsat
(define-fun-rec sum ((n Int)) Int (ite (<= n 0) 0 (+ n (sum (- n 1)))))
(assert (distinct (sum 100) 5050))

; rules: unfold-call call-value
; expect: sat
(define-fun-rec sum ((n Int)) Int (ite (<= n 0) 0 (+ n (sum (- n 1)))))
(declare-const n Int)
(assert (= (sum n) 21))
