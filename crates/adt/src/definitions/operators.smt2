; The operators on strings, with their arguments in SMT-LIB's order. One that is only declared is defined by
; NAME.axiom, a formula about its result r.
;
; Unfolding cannot do induction, so an operator NAME may come with what induction would show: NAME.size is the size of
; its result, and NAME.bound is a valid formula about r.

(define-fun list.= ((x Word) (y Word)) Bool (= x y))
(define-fun list.=.bound ((r Bool) (x Word) (y Word)) Bool (=> r (= (size x) (size y))))

(define-fun list.ite ((c Bool) (x Word) (y Word)) Word (ite c x y))
(define-fun list.ite.size ((c Bool) (x Word) (y Word)) Int (ite c (size x) (size y)))

(define-fun list.len ((x Word)) Int (size x))

(define-fun list.++ ((x Word) (y Word)) Word (append x y))
(define-fun list.++.size ((x Word) (y Word)) Int (+ (size x) (size y)))

(define-fun list.substr ((x Word) (i Int) (n Int)) Word (ite (< i 0) nil (take n (drop i x))))
(define-fun list.substr.size ((x Word) (i Int) (n Int)) Int
  (ite (and (<= 0 i (size x)) (< 0 n)) (ite (<= (+ i n) (size x)) n (- (size x) i)) 0))

(define-fun list.prefixof ((p Word) (x Word)) Bool (begins p x))
(define-fun list.prefixof.bound ((r Bool) (p Word) (x Word)) Bool (=> r (<= (size p) (size x))))

(define-fun list.suffixof ((s Word) (x Word)) Bool
  (and (<= (size s) (size x)) (= s (drop (- (size x) (size s)) x))))

(define-fun list.contains ((x Word) (p Word)) Bool (occurs p x))
(define-fun list.contains.bound ((r Bool) (x Word) (p Word)) Bool (=> r (<= (size p) (size x))))

(define-fun list.indexof ((x Word) (p Word) (i Int)) Int
  (ite (<= 0 i (size x)) (position p (drop i x) i) (- 1)))
(define-fun list.indexof.bound ((r Int) (x Word) (p Word) (i Int)) Bool
  (or (= r (- 1)) (<= 0 i r (- (size x) (size p)))))

(define-fun list.< ((x Word) (y Word)) Bool (precedes x y))

(define-fun list.replace ((x Word) (p Word) (by Word)) Word (replace-first x p by))
(define-fun list.replace.size ((x Word) (p Word) (by Word)) Int
  (ite (and (<= (size p) (size x)) (occurs p x)) (+ (- (size x) (size p)) (size by)) (size x)))

(define-fun list.replace_all ((x Word) (p Word) (by Word)) Word (replace-each x p by))

(define-fun list.reverse ((x Word)) Word (reverse-onto x nil))
(define-fun list.reverse.size ((x Word)) Int (size x))

(define-fun list.to_int ((x Word)) Int (ite (is-empty x) (- 1) (read-digits x 0)))
(define-fun list.to_int.bound ((r Int) (x Word)) Bool (<= (- 1) r))

; Writing digits would take a chain of divisions, which is much harder for the arithmetic than reading them.
(declare-fun list.from_int (Int) Word)
(define-fun list.from_int.axiom ((r Word) (n Int)) Bool
  (ite (< n 0) (is-empty r)
       (and (not (is-empty r)) (or (distinct (head r) 48) (is-empty (tail r))) (spells r 0 n))))
(define-fun list.from_int.bound ((r Word) (n Int)) Bool (=> (<= 0 n) (= (read-digits r 0) n)))

(define-fun list.to_code ((x Word)) Int (ite (= (size x) 1) (head x) (- 1)))
(define-fun list.to_code.bound ((r Int) (x Word)) Bool (=> (= (size x) 1) (is-code r)))

(define-fun list.from_code ((n Int)) Word (ite (is-code n) (cons n nil) nil))
(define-fun list.from_code.size ((n Int)) Int (ite (is-code n) 1 0))

; Whether x is in (re.range low high).
(define-fun is-letter ((x Word)) Bool (and (not (is-empty x)) (is-empty (tail x))))
(define-fun in-range ((x Word) (low Word) (high Word)) Bool
  (and (is-letter x) (is-letter low) (is-letter high) (<= (head low) (head x) (head high))))
