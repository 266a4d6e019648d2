; Lists of code points, and the recursive functions on them.
;
; An unfolding is asserted at any arguments, so each function must end on all of them, and must not depend on the head
; or the tail of nil.

(declare-datatype Word ((nil) (cons (head Int) (tail Word))))

(define-fun is-empty ((x Word)) Bool ((_ is nil) x))
(define-fun is-code ((n Int)) Bool (<= 0 n 196607))

; What ties `size` to a list is the assertion (is-string x (size x)).
(declare-fun size (Word) Int)

(define-fun-rec is-string ((x Word) (n Int)) Bool
  (ite (is-empty x) (= n 0) (and (< 0 n) (is-code (head x)) (is-string (tail x) (- n 1)))))

(define-fun-rec append ((x Word) (y Word)) Word
  (ite (is-empty x) y (cons (head x) (append (tail x) y))))

(define-fun-rec take ((n Int) (x Word)) Word
  (ite (or (<= n 0) (is-empty x)) nil (cons (head x) (take (- n 1) (tail x)))))

(define-fun-rec drop ((n Int) (x Word)) Word
  (ite (or (<= n 0) (is-empty x)) x (drop (- n 1) (tail x))))

; Drops as many letters as p has.
(define-fun-rec skip ((p Word) (x Word)) Word
  (ite (or (is-empty p) (is-empty x)) x (skip (tail p) (tail x))))

(define-fun-rec reverse-onto ((x Word) (y Word)) Word
  (ite (is-empty x) y (reverse-onto (tail x) (cons (head x) y))))

(define-fun-rec begins ((p Word) (x Word)) Bool
  (or (is-empty p) (and (not (is-empty x)) (= (head p) (head x)) (begins (tail p) (tail x)))))

(define-fun-rec occurs ((p Word) (x Word)) Bool
  (or (begins p x) (and (not (is-empty x)) (occurs p (tail x)))))

; Counts positions from i.
(define-fun-rec position ((p Word) (x Word) (i Int)) Int
  (ite (begins p x) i (ite (is-empty x) (- 1) (position p (tail x) (+ i 1)))))

(define-fun-rec precedes ((x Word) (y Word)) Bool
  (and (not (is-empty y))
       (or (is-empty x) (< (head x) (head y)) (and (= (head x) (head y)) (precedes (tail x) (tail y))))))

(define-fun-rec replace-first ((x Word) (p Word) (by Word)) Word
  (ite (begins p x) (append by (skip p x))
  (ite (is-empty x) nil (cons (head x) (replace-first (tail x) p by)))))

(define-fun-rec replace-each ((x Word) (p Word) (by Word)) Word
  (ite (or (is-empty p) (is-empty x)) x
  (ite (begins p x) (append by (replace-each (skip p x) p by))
       (cons (head x) (replace-each (tail x) p by)))))

; The value of the numeral x after digits whose value is n.
(define-fun-rec read-digits ((x Word) (n Int)) Int
  (ite (is-empty x) n
  (ite (<= 48 (head x) 57) (read-digits (tail x) (+ (* 10 n) (head x) (- 48))) (- 1))))

; Whether that value is `goal`. It fails as soon as the digits so far are worth more.
(define-fun-rec spells ((x Word) (n Int) (goal Int)) Bool
  (ite (is-empty x) (= n goal)
       (and (<= (* 10 n) goal) (<= 48 (head x) 57) (spells (tail x) (+ (* 10 n) (head x) (- 48)) goal))))
