; rules: bits-identity
; expect: unsat
(declare-const x (_ BitVec 8)) (declare-const y (_ BitVec 8))
(assert (distinct (bvand x y) (bvand y x)))

; rules: bits-slices bits-as-integers
; expect: unsat
(declare-const x (_ BitVec 32))
(assert (bvugt (bvand x #x000000ff) #x00000100))

; rules: bits-round-trip
; expect: unsat
(declare-const x (_ BitVec 16))
(assert (distinct ((_ int_to_bv 8) (ubv_to_int x)) ((_ extract 7 0) x)))

; rules: bits-polynomial
; expect: unsat
(declare-const x (_ BitVec 4)) (declare-const y (_ BitVec 4))
(assert (distinct (bvmul (bvadd x y) (bvsub x y)) (bvsub (bvmul x x) (bvmul y y))))

; rules: bits-as-circuits favour-sat
; expect: unsat
(declare-const x (_ BitVec 8)) (declare-const y (_ BitVec 8))
(assert (distinct (bvadd x y) (bvadd (bvand x y) (bvor x y))))

; rules: bits-tie
; expect: unsat
(declare-const s String) (declare-const x (_ BitVec 4))
(assert (= (bvand ((_ int_to_bv 4) (str.len s)) x) #x5))
(assert (< (str.len s) 5))

; rules: bits-late-circuit
; expect: sat
(declare-const x (_ BitVec 24)) (declare-const y (_ BitVec 24))
(assert (= (bvmul x y) #x00008f))
(assert (bvult #x000001 x)) (assert (bvult x y)) (assert (bvult y #x000020))
