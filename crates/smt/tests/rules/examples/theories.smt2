; rules: refine lower-function congruence
; expect: unsat
(declare-const i Int) (declare-const m Int) (declare-const n Int) (declare-fun f (Int) Int)
(assert (or (= m n) (= m i)))
(assert (distinct (f m) (f n) (f i)))

; rules: guess
; expect: sat
(declare-fun f (Int) Int)
(declare-const a Int) (declare-const b Int) (declare-const c Int) (declare-const d Int) (declare-const e Int)
(declare-const g Int) (declare-const h Int) (declare-const i Int) (declare-const j Int)
(assert (< (f a) (f b) (f c) (f d) (f e) (f g) (f h) (f i) (f j)))

; rules: lower-opaque
; expect: unsat
(declare-const x Float32) (declare-const m Int)
(define-fun small () Bool (fp.isSubnormal x))
(assert (and (or small (< m 0)) (not small) (< 0 m)))

; rules: solve-theory-equation fold-theory-constants
; expect: unsat
(declare-datatype Pair ((pair (key String) (value Int))))
(declare-const p Pair)
(assert (= p (pair "a" 1)))
(assert (= (key p) "b"))

; rules: number-scalars
; expect: unsat
(declare-sort Node 0)
(declare-const a Node) (declare-const b Node) (declare-const c Node)
(assert (and (or (= a b) (= a c)) (distinct a b c)))

; rules: open-constructor tag-datatype
; expect: sat
(declare-datatype Reply ((absent) (text (body String))))
(declare-const r Reply) (declare-const s String)
(assert (not (= r absent)))
(assert (distinct r (text s)))

; rules: number-datatype datatype-cycle
; expect: unsat
(declare-datatype List ((nil) (cons (head String) (tail List))))
(declare-const x List)
(assert ((_ is cons) x))
(assert (= (tail x) x))

; rules: datatype-difference
; expect: unsat
(declare-datatype List ((nil) (cons (head String) (tail List))))
(declare-const x List) (declare-const y List)
(assert (and ((_ is nil) x) ((_ is nil) y) (distinct x y)))

; rules: read-over-write array-difference
; expect: unsat
(declare-const a (Array String Int)) (declare-const k String)
(assert (distinct a (store a k (select a k))))

; rules: array-agreement unwritten-index
; expect: unsat
(declare-const k String)
(assert (= (store ((as const (Array String Int)) 0) k 1) ((as const (Array String Int)) 1)))
