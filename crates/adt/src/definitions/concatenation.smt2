; Membership in the concatenation of two languages, given as the predicates `in-first` and `in-second`.

; Whether x can be cut at k or later. `after` is x without its first k letters.
(define-fun-rec cut ((x Word) (k Int) (after Word)) Bool
  (or (and (in-first (take k x)) (in-second after))
      (and (not (is-empty after)) (cut x (+ k 1) (tail after)))))

(define-fun in-concatenation ((x Word)) Bool (cut x 0 x))
