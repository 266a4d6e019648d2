; rules: sequence-as-string letter-of-element
; expect: unsat
(declare-const s (Seq Int)) (declare-const t (Seq Int)) (declare-const i Int)
(assert (= (seq.++ s (seq.unit i)) (seq.++ t (seq.unit 5))))
(assert (> i 5))

; rules: sequence-length
; expect: unsat
(declare-const s (Seq Int)) (declare-const t (Seq Int)) (declare-const i Int)
(assert (< (seq.len (seq.++ s t)) (seq.len (seq.rev s))))

; rules: read-sequence
; expect: unsat
(declare-const s (Seq Int)) (declare-const t (Seq Int)) (declare-const i Int)
(assert (distinct (seq.nth (seq.++ s (seq.unit i)) (seq.len s)) i))

; rules: sequence-alphabet
; expect: unsat
(declare-const s (Seq Bool))
(assert (> (seq.len s) 0))
(assert (not (seq.contains s (seq.unit true))))
(assert (not (seq.contains s (seq.unit false))))

; rules: letter-at
; expect: unsat
(declare-const s (Seq Int)) (declare-const t (Seq Int)) (declare-const i Int)
(assert (seq.prefixof (seq.unit 1) s))
(assert (= (seq.nth s 0) 2))

; rules: sequence-agreement sequence-difference
; expect: unsat
(declare-const s (Seq Int)) (declare-const t (Seq Int)) (declare-const i Int)
(assert (= (seq.update s i (seq.unit 1)) (seq.update t i (seq.unit 1))))
(assert (distinct (seq.update s i (seq.unit 2)) (seq.update t i (seq.unit 2))))
