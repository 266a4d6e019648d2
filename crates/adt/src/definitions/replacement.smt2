; Replacing the matches of the predicate `in-pattern`.

; The length of the shortest or longest match of k letters or more at the start of x, or -1. `after` is x without its
; first k letters.
(define-fun-rec match-length ((x Word) (k Int) (after Word) (longest Bool)) Int
  (let ((later (ite (is-empty after) (- 1) (match-length x (+ k 1) (tail after) longest))))
    (ite (and (in-pattern (take k x)) (not (and longest (<= 0 later)))) k later)))

(define-fun-rec replace-first-match ((x Word) (by Word) (longest Bool)) Word
  (let ((n (match-length x 0 x longest)))
    (ite (<= 0 n) (append by (drop n x))
    (ite (is-empty x) nil (cons (head x) (replace-first-match (tail x) by longest))))))

(define-fun-rec replace-each-match ((x Word) (by Word) (longest Bool)) Word
  (ite (is-empty x) nil
    (let ((n (match-length x 1 (tail x) longest)))
      (ite (<= 1 n) (append by (replace-each-match (drop n x) by longest))
           (cons (head x) (replace-each-match (tail x) by longest))))))
