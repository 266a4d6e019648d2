; The passes of preprocessing, and their steps.

; rules: rewriting false-assertion
; expect: unsat
(declare-const s String)
(assert (< (str.len s) 0))

; rules: split-conjunction complementary-assertions
; expect: unsat
(declare-const s String) (declare-const t String) (declare-const u String)
(assert (and (str.contains s t) (str.prefixof u s)))
(assert (not (str.contains s t)))

; rules: components
; expect: sat
(declare-const s String) (declare-const t String) (declare-const m Int) (declare-const n Int)
(assert (str.contains s t))
(assert (< m n))

; rules: inlining inline-boolean
; expect: unsat
(declare-const p Bool) (declare-const q Bool)
(assert p)
(assert (= q (not p)))
(assert (or q (not p)))

; rules: inline-integer
; expect: unsat
(declare-const i Int) (declare-const m Int) (declare-const n Int)
(assert (= (+ m 1) n))
(assert (<= (+ n i) 0))
(assert (>= (+ m i) 0))

; rules: inline-string
; expect: unsat
(declare-const s String) (declare-const t String)
(assert (= s (str.++ t "a")))
(assert (not (str.prefixof t s)))

; rules: inline-language
; expect: unsat
(declare-const A RegLan) (declare-const B RegLan)
(assert (and (= A B) (= B (re.+ (str.to_re "a")))))
(assert (str.in_re "b" A))

; rules: asserted-atom
; expect: unsat
(declare-const s String) (declare-const t String) (declare-const u String) (declare-const v String)
(assert (str.contains s t))
(assert (=> (str.contains s t) (str.prefixof u v)))
(assert (not (str.prefixof u v)))

; rules: bounded-atom
; expect: unsat
(declare-const n Int)
(assert (<= n 3))
(assert (or (> n 5) (= n 4)))

; rules: bounded-atom
; expect: unsat
(declare-const x String)
(assert (= (str.len x) 1))
(assert (or (= x "ab") (= x "")))

; rules: weaker-bound
; expect: sat
(declare-const n Int)
(assert (<= n 3))
(assert (<= n 5))

; rules: meeting-bounds
; expect: unsat
(declare-const n Int)
(assert (<= 3 n))
(assert (<= n 3))
(assert (= (str.substr "abcd" n 1) "a"))

; rules: crossing-bounds
; expect: unsat
(declare-const m Int) (declare-const n Int)
(assert (<= (+ m n) 3))
(assert (>= (+ m n) 5))

; rules: lowering lower-congruence
; expect: unsat
(declare-const s String) (declare-const t String) (declare-const u String) (declare-const A RegLan)
(assert (or (= s t) (= s u)))
(assert (and (str.in_re s A) (not (str.in_re t (re.union A (str.to_re "a")))) (not (str.in_re u A))))

; rules: lower-open-language
; expect: sat
(declare-const s String) (declare-const t String) (declare-const A RegLan)
(assert (str.in_re s A))
(assert (not (str.in_re t A)))

; rules: lower-language-term
; expect: unsat
(declare-const s String) (declare-const i Int) (declare-const m Int) (declare-const n Int) (declare-const A RegLan)
(assert (= s (str.replace_re s A "a")))
(assert (< m n))
(assert (< n i))
(assert (< i m))

; rules: regular-pre-images free-variable
; expect: sat
(declare-const s String)
(assert (str.in_re s (re.+ (str.to_re "ab"))))

; rules: regular-equation no-common-word
; expect: unsat
(declare-const s String)
(assert (str.in_re s (re.+ (str.to_re "a"))))
(assert (= (str.at s 0) "b"))

; rules: loop-powers no-common-word
; expect: unsat
(declare-const s String)
(assert (str.in_re s ((_ re.^ 40) (re.++ (re.+ (str.to_re "a")) (str.to_re "b")))))
(assert (str.contains s "bb"))

; rules: loop-inclusion no-common-word
; expect: unsat
(declare-const s String)
(assert (str.in_re s ((_ re.^ 40) (re.++ (re.+ (str.to_re "a")) (str.to_re "b")))))
(assert (not (str.in_re s ((_ re.loop 35 50) (re.++ (re.* (str.to_re "a")) (str.to_re "b"))))))

; rules: regular-length
; expect: unsat
(declare-const s String)
(assert (str.in_re s (re.* (str.to_re "ab"))))
(assert (= (str.len s) 3))

; rules: regular-length-mod
; expect: unsat
(declare-const s String)
(assert (str.in_re s (re.* (str.to_re "ab"))))
(assert (= (mod (str.len s) 2) 1))

; rules: regular-to-int
; expect: unsat
(declare-const s String)
(assert (str.in_re s (re.+ (str.to_re "7"))))
(assert (= (str.to_int s) 78))

; rules: regular-checksum
; expect: unsat
(declare-const s String)
(assert (str.in_re s (re.+ (re.union (str.to_re "12") (str.to_re "6")))))
(assert (= (mod (mod (str.to_int s) 21) 6) 4))

; rules: regular-checksum
; expect: unsat
(declare-const s String)
(assert (str.in_re s ((_ re.^ 3) (re.union (str.to_re "b") (str.to_re "d")))))
(assert (= (+ (str.to_code (str.at s 0)) (* 3 (str.to_code (str.at s 1))) (str.to_code (str.at s 2))) 495))

; rules: regular-to-code
; expect: unsat
(declare-const s String)
(assert (str.in_re s (re.range "a" "c")))
(assert (> (str.to_code s) 99))

; rules: regular-indexof
; expect: unsat
(declare-const s String)
(assert (str.in_re s (re.* (str.to_re "ab"))))
(assert (= (str.indexof s "b" 0) 2))

; rules: regular-integer-ite pre-image-ite
; expect: unsat
(declare-const s String)
(assert (str.in_re s (re.* (str.to_re "ab"))))
(assert (= (str.at s (ite (str.prefixof "a" s) 1 0)) "a"))

; rules: regular-connective
; expect: unsat
(declare-const s String)
(assert (str.in_re s (re.* (str.to_re "ab"))))
(assert (or (str.prefixof "b" s) (str.suffixof "a" s)))

; rules: pre-image-substr
; expect: unsat
(declare-const s String)
(assert (str.in_re s (re.* (str.to_re "ab"))))
(assert (= (str.substr s 1 2) "ab"))

; rules: pre-image-function
; expect: unsat
(declare-const s String)
(assert (str.contains (str.replace_all s "a" "b") "a"))

; rules: pre-image-prefix
; expect: unsat
(declare-const s String)
(assert (str.in_re s (re.* (str.to_re "b"))))
(assert (= (str.substr (str.++ "a" s) (- (str.len s) 1) 2) "ba"))

; rules: pre-image-suffix
; expect: unsat
(declare-const s String)
(assert (str.in_re (str.++ s "b") (re.* (str.to_re "a"))))

; rules: pre-image-concat
; expect: unsat
(declare-const s String)
(assert (str.in_re (str.++ s s) (re.++ (str.to_re "a") (re.* (str.to_re "b")))))

; rules: merge-variables
; expect: sat
(declare-const s String) (declare-const t String)
(assert (str.in_re (str.++ s "-" t) (re.+ (re.union (str.to_re "a-") (str.to_re "b")))))
(assert (str.in_re t (re.+ (str.to_re "b"))))

; rules: count-concat parikh-vectors
; expect: unsat
(declare-const s String) (declare-const t String) (declare-const u String) (declare-const v String)
(assert (= (str.++ s "a" t) (str.++ u v)))
(assert (= (str.++ t "b" s) (str.++ v u)))

; rules: count-reverse
; expect: unsat
(declare-const s String)
(assert (= (str.++ "a" (str.rev s)) (str.++ s "b")))

; rules: count-replace
; expect: unsat
(declare-const s String)
(assert (= (str.++ "b" (str.replace s "a" "b")) (str.++ s "a")))

; rules: count-replace-letter
; expect: unsat
(declare-const s String) (declare-const t String) (declare-const u String) (declare-const v String)
(assert (= (str.++ (str.replace_all s "a" "b") t) (str.++ t u "a" v)))

; rules: count-alphabet
; expect: unsat
(declare-const s String) (declare-const t String) (declare-const u String) (declare-const v String)
(assert (= (str.++ s t) (str.++ t u "a" v)))
(assert (str.in_re s (re.* (str.to_re "b"))))

; rules: count-length-bounds
; expect: unsat
(declare-const s String) (declare-const t String) (declare-const u String) (declare-const v String)
(assert (= (str.++ s t) (str.++ t u "aaa" v)))
(assert (str.in_re s ((_ re.loop 0 2) (re.range "a" "b"))))

; rules: count-arithmetic
; expect: unsat
(declare-const s String) (declare-const t String) (declare-const u String) (declare-const v String)
(assert (= (str.++ s t) (str.++ t u "a" v)))
(assert (<= (str.len s) (str.len u)))

; rules: order-extreme
; expect: unsat
(declare-const s String) (declare-const t String) (declare-const u String)
(assert (str.in_re s (re.range "b" "z")))
(assert (str.in_re t (re.range "a" "z")))
(assert (str.in_re u (re.range "a" "c")))
(assert (str.< s t u))

; rules: spare-word
; expect: sat
(declare-const s String) (declare-const t String) (declare-const u String)
(assert (str.in_re s (re.range "a" "c")))
(assert (str.in_re t (re.range "a" "b")))
(assert (str.in_re u (re.range "a" "b")))
(assert (distinct s t u))

; rules: too-few-words
; expect: unsat
(declare-const p String) (declare-const q String) (declare-const r String)
(declare-const s String) (declare-const t String)
(define-fun grade ((x String)) Bool (str.in_re x (re.range "A" "D")))
(assert (and (grade p) (grade q) (grade r) (grade s) (grade t)))
(assert (distinct p q r s t))

; rules: split-parameters
; expect: unsat
(declare-const s String) (declare-const c String)
(assert (= (str.len c) 1))
(assert (>= (str.indexof (str.replace_all s c "") c 0) 0))

; rules: replace-all-length
; expect: unsat
(declare-const s String) (declare-const t String)
(assert (> (str.len (str.replace_all s t "")) (str.len s)))

; rules: pre-image-prefix
; options: --without pre-image-concat,member-derivative
; expect: sat
; What the prefix leaves is no variable, so it cannot take any word.
(declare-const x String)
(assert (str.in_re (str.++ "a" x x) (re.++ re.all (str.to_re "b"))))
