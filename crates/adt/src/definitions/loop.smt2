; Membership in a loop over the predicate `in-body`. `most` is at least `least`, or negative for no limit.

(define-funs-rec
  ((in-loop ((x Word) (least Int) (most Int)) Bool)
   ; Whether the first round can take k letters or more. `after` is x without its first k letters.
   (first-round ((x Word) (k Int) (after Word) (least Int) (most Int)) Bool))
  ((ite (is-empty x)
        (or (<= least 0) (in-body nil))
        (and (distinct most 0) (first-round x 1 (tail x) least most)))
   (or (and (in-body (take k x)) (in-loop after (- least 1) (- most 1)))
       (and (not (is-empty after)) (first-round x (+ k 1) (tail after) least most)))))
