; rules: strings-as-lists define-on-lists define-by-derivatives
; options: --preprocess minimal --engine adt:preset=paper
; expect: sat
(declare-const x String) (declare-const y String)
(assert (str.in_re (str.++ x "b" y) (re.+ (str.to_re "ab"))))

; rules: define-by-transducer
; options: --preprocess minimal --engine adt
; expect: sat
(declare-const x String)
(assert (= (str.replace_all x "a" "bb") "bbc"))
(assert (= (str.len x) 2))

; rules: define-by-structure
; options: --preprocess minimal --engine adt
; expect: sat
(declare-const x String)
(assert (str.in_re "abab" (re.+ (str.to_re x))))
(assert (< (str.len x) 3))

; rules: size-by-induction
; options: --preprocess minimal --engine adt
; expect: unsat
(declare-const x String) (declare-const y String)
(assert (= (str.++ x "a" y) (str.reverse (str.++ x y))))

; rules: value-at-candidate
; options: --preprocess minimal --engine adt
; expect: sat
(set-option :parse-transducers true)
(define-fun-rec drops ((x String) (y String)) Bool
  (or (and (= x "") (= y ""))
      (and (not (= x "")) (drops (str.tail x) y))
      (and (not (= x "")) (not (= y "")) (= (str.head x) (str.head y)) (drops (str.tail x) (str.tail y)))))
(declare-const x String) (declare-const y String)
(assert (not (drops x y)))
