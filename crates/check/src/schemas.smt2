; The schemas of certificates, format 1. Each holds for all values of its parameters.
; Stored certificates cite them by name, so one may be added, but none changed or removed.

; Connectives

(define-fun iff-forward ((p Bool) (q Bool)) Bool (=> (= p q) p q))
(define-fun iff-both ((p Bool) (q Bool)) Bool (=> p q (= p q)))
(define-fun ite-then-true ((c Bool) (p Bool) (q Bool)) Bool (=> c p (ite c p q)))
(define-fun ite-then-false ((c Bool) (p Bool) (q Bool)) Bool (=> c (ite c p q) p))
(define-fun ite-int ((c Bool) (m Int) (n Int)) Bool (=> c (= (ite c m n) m)))
(define-fun ite-string ((c Bool) (s String) (t String)) Bool (=> c (= (ite c s t) s)))
(define-fun ite-language ((c Bool) (A RegLan) (B RegLan)) Bool (=> c (= (ite c A B) A)))

; Integers

(define-fun division ((n Int) (d Int)) Bool (=> (distinct d 0) (= n (+ (* d (div n d)) (mod n d)))))
(define-fun remainder ((n Int) (d Int)) Bool (=> (distinct d 0) (and (<= 0 (mod n d)) (< (mod n d) (abs d)))))
(define-fun product ((m Int) (n Int) (k Int)) Bool (=> (= m k) (= (* m n) (* k n))))

; Lengths and letters

(define-fun length ((s String)) Bool (<= 0 (str.len s)))
(define-fun char-range ((s String) (i Int)) Bool (<= (- 1) (@char s i) 196607))
(define-fun char-inside ((s String) (i Int)) Bool (=> (<= 0 i) (< i (str.len s)) (<= 0 (@char s i))))
(define-fun char-same ((s String) (i Int) (j Int)) Bool (=> (<= i j) (<= j i) (= (@char s i) (@char s j))))
(define-fun concat-char ((u String) (s String) (v String) (i Int)) Bool
  (=> (<= 0 i) (< i (str.len s)) (= (@char (str.++ u s v) (+ (str.len u) i)) (@char s i))))

; Equality

(define-fun equal-transitive ((s String) (t String) (u String)) Bool (=> (= s t) (= t u) (= s u)))
(define-fun equal-length ((s String) (t String)) Bool (=> (= s t) (= (str.len s) (str.len t))))
(define-fun equal-char ((s String) (t String) (i Int)) Bool (=> (= s t) (= (@char s i) (@char t i))))
(define-fun equal-empty ((s String) (t String)) Bool (=> (<= (str.len s) 0) (<= (str.len t) 0) (= s t)))
(define-fun equal-letter ((s String) (t String)) Bool
  (=> (= (str.len s) 1) (= (str.len t) 1) (= (@char s 0) (@char t 0)) (= s t)))
(define-fun prefix-range ((s String) (t String)) Bool
  (and (<= 0 (@prefix s t)) (<= (@prefix s t) (str.len s)) (<= (@prefix s t) (str.len t))))
(define-fun prefix-char ((s String) (t String) (i Int)) Bool (=> (< i (@prefix s t)) (= (@char s i) (@char t i))))
(define-fun prefix-differs ((s String) (t String)) Bool
  (=> (distinct s t) (= (str.len s) (str.len t))
      (and (< (@prefix s t) (str.len s)) (distinct (@char s (@prefix s t)) (@char t (@prefix s t))))))
(define-fun suffix-range ((s String) (t String)) Bool
  (and (<= 0 (@suffix s t)) (<= (@suffix s t) (str.len s)) (<= (@suffix s t) (str.len t))))
(define-fun suffix-char ((s String) (t String) (i Int)) Bool
  (=> (<= (- (str.len s) (@suffix s t)) i) (= (@char s i) (@char t (+ i (- (str.len t) (str.len s)))))))
(define-fun suffix-differs ((s String) (t String)) Bool
  (let ((i (- (str.len s) (@suffix s t) 1)))
    (=> (distinct s t) (= (str.len s) (str.len t)) (and (<= 0 i) (distinct (@char s i) (@char t i))))))

; Word equations

(define-fun cancel-left ((s String) (t String) (u String) (v String)) Bool
  (=> (= (str.++ s t) (str.++ u v)) (= (str.len s) (str.len u)) (= s u)))
(define-fun cancel-right ((s String) (t String) (u String) (v String)) Bool
  (=> (= (str.++ s t) (str.++ u v)) (= (str.len s) (str.len u)) (= t v)))
(define-fun period ((s String) (t String) (w String) (u String)) Bool
  (=> (= (str.++ s t) (str.++ w s u)) (< 0 (str.len w)) (str.in_re s (@re.before (re.* (str.to_re w)) re.all))))
(define-fun period-backward ((s String) (t String) (w String) (u String)) Bool
  (=> (= (str.++ t s) (str.++ u s w)) (< 0 (str.len w)) (str.in_re s (@re.after re.all (re.* (str.to_re w))))))
; The letter d further on is the same from position i up to position i + n, so q steps of d keep a letter.
(define-fun overlap ((s String) (i Int) (d Int) (q Int)) Bool
  (let ((n (@prefix (str.substr s i (str.len s)) (str.substr s (+ i d) (str.len s)))))
    (=> (<= 0 i) (< 0 d) (<= 0 q) (< (+ i (* q d)) (str.len s))
        (or (= (@char s i) (@char s (+ i (* q d))))
            (and (<= (+ n d) (* q d)) (distinct (@char s (+ i n)) (@char s (+ i n d))))))))
(define-fun same-period ((s String) (t String) (u String) (w String)) Bool
  (let ((A (@re.before (re.++ (str.to_re u) (re.* (str.to_re w))) re.all)))
    (=> (str.in_re s A) (str.in_re t A) (= (str.len s) (str.len t)) (= s t))))
(define-fun equal-count ((s String) (t String) (a Int) (b Int)) Bool (=> (= s t) (= (@count s a b) (@count t a b))))
(define-fun count-range ((s String) (a Int) (b Int)) Bool (<= 0 (@count s a b) (str.len s)))
(define-fun count-all ((s String)) Bool (= (@count s 0 196607) (str.len s)))
(define-fun count-sum ((s String) (a Int) (b Int) (c Int)) Bool
  (=> (<= a b) (< b c) (= (@count s a c) (+ (@count s a b) (@count s (+ b 1) c)))))

; Substrings and searches

(define-fun substr-outside ((s String) (i Int) (n Int)) Bool
  (or (and (<= 0 i) (< i (str.len s)) (< 0 n)) (<= (str.len (str.substr s i n)) 0)))
(define-fun substr-whole ((s String) (i Int) (n Int)) Bool
  (=> (<= 0 i) (<= 0 n) (<= (+ i n) (str.len s)) (= (str.len (str.substr s i n)) n)))
(define-fun substr-clipped ((s String) (i Int) (n Int)) Bool
  (=> (<= 0 i) (< i (str.len s)) (< (str.len s) (+ i n)) (= (str.len (str.substr s i n)) (- (str.len s) i))))
(define-fun substr-char ((s String) (i Int) (n Int) (j Int)) Bool
  (=> (<= 0 j) (< j (str.len (str.substr s i n))) (= (@char (str.substr s i n) j) (@char s (+ i j)))))
(define-fun prefixof ((s String) (t String)) Bool (= (str.prefixof s t) (= s (str.substr t 0 (str.len s)))))
(define-fun suffixof ((s String) (t String)) Bool
  (= (str.suffixof s t) (= s (str.substr t (- (str.len t) (str.len s)) (str.len s)))))
(define-fun contains ((s String) (t String)) Bool (= (str.contains s t) (<= 0 (str.indexof s t 0))))
(define-fun indexof-range ((s String) (t String) (i Int)) Bool (<= (- 1) (str.indexof s t i)))
(define-fun indexof-found ((s String) (t String) (i Int)) Bool
  (let ((k (str.indexof s t i)))
    (=> (<= 0 k) (and (<= 0 i) (<= i k) (<= (+ k (str.len t)) (str.len s)) (= (str.substr s k (str.len t)) t)))))
(define-fun indexof-empty ((s String) (t String) (i Int)) Bool
  (=> (<= (str.len t) 0) (<= 0 i) (<= i (str.len s)) (= (str.indexof s t i) i)))
(define-fun indexof-first ((s String) (t String) (i Int) (j Int)) Bool
  (=> (<= 0 i) (<= i j) (<= (+ j (str.len t)) (str.len s)) (= (str.substr s j (str.len t)) t)
      (<= 0 (str.indexof s t i) j)))
(define-fun indexof-first-letter ((s String) (t String) (i Int) (j Int)) Bool
  (=> (= (str.len t) 1) (<= 0 i) (<= i j) (< j (str.len s)) (= (@char s j) (@char t 0)) (<= 0 (str.indexof s t i) j)))
(define-fun less ((s String) (t String)) Bool
  (= (str.< s t) (< (@char s (@prefix s t)) (@char t (@prefix s t)))))
(define-fun prefix-longest ((s String) (t String)) Bool
  (=> (= (@char s (@prefix s t)) (@char t (@prefix s t))) (= s t)))
(define-fun char-outside ((s String) (i Int)) Bool (=> (<= 0 (@char s i)) (and (<= 0 i) (< i (str.len s)))))

; Replacements

(define-fun replace-absent ((s String) (t String) (u String)) Bool
  (=> (not (str.contains s t)) (= (str.replace s t u) s)))
(define-fun replace-found ((s String) (t String) (u String)) Bool
  (let ((k (str.indexof s t 0)))
    (=> (str.contains s t)
        (= (str.replace s t u) (str.++ (str.substr s 0 k) u (str.substr s (+ k (str.len t)) (str.len s)))))))
(define-fun replace-as-language ((s String) (t String) (u String)) Bool
  (= (str.replace s t u) (str.replace_re s (str.to_re t) u)))
(define-fun replace-all-as-language ((s String) (t String) (u String)) Bool
  (= (str.replace_all s t u) (str.replace_re_all s (str.to_re t) u)))
(define-fun replace-all-absent ((s String) (t String) (u String)) Bool
  (or (and (str.contains s t) (< 0 (str.len t))) (= (str.replace_all s t u) s)))
(define-fun replace-all-found ((s String) (t String) (u String)) Bool
  (let ((k (str.indexof s t 0)))
    (=> (str.contains s t) (< 0 (str.len t))
        (= (str.replace_all s t u)
           (str.++ (str.substr s 0 k) u (str.replace_all (str.substr s (+ k (str.len t)) (str.len s)) t u))))))
(define-fun replace-all-same ((s String) (t String) (u String)) Bool (=> (= t u) (= (str.replace_all s t u) s)))
(define-fun replace-all-shorter ((s String) (t String) (u String)) Bool
  (=> (<= (str.len u) (str.len t)) (<= (str.len (str.replace_all s t u)) (str.len s))))
(define-fun replace-all-longer ((s String) (t String) (u String)) Bool
  (=> (<= (str.len t) (str.len u)) (<= (str.len s) (str.len (str.replace_all s t u)))))
(define-fun replace-all-length ((s String) (t String) (u String)) Bool
  (= (str.len (str.replace_all s t u)) (+ (str.len s) (* (@replaced s t) (- (str.len u) (str.len t))))))
(define-fun replace-all-count ((s String) (t String) (u String) (a Int) (b Int)) Bool
  (= (@count (str.replace_all s t u) a b) (+ (@count s a b) (* (@replaced s t) (- (@count u a b) (@count t a b))))))
(define-fun replaced-range ((s String) (t String)) Bool
  (and (<= 0 (@replaced s t)) (<= (* (@replaced s t) (str.len t)) (str.len s))))
(define-fun replaced-letter ((s String) (t String)) Bool
  (=> (= (str.len t) 1) (= (@replaced s t) (@count s (@char t 0) (@char t 0)))))
(define-fun match-some ((s String) (P RegLan)) Bool (= (<= 0 (@match s P)) (str.in_re s (re.++ re.all P re.all))))
(define-fun match-found ((s String) (P RegLan)) Bool
  (let ((k (@match s P)) (n (@match_length s P)))
    (=> (<= 0 k) (and (<= 0 n) (<= (+ k n) (str.len s)) (str.in_re (str.substr s k n) P)))))
(define-fun match-first ((s String) (P RegLan) (i Int) (n Int)) Bool
  (=> (<= 0 i) (<= 0 n) (<= (+ i n) (str.len s)) (str.in_re (str.substr s i n) P)
      (and (<= 0 (@match s P) i) (or (< (@match s P) i) (<= (@match_length s P) n)))))
(define-fun replace-re ((s String) (P RegLan) (u String)) Bool
  (let ((k (@match s P)) (n (@match_length s P)))
    (= (str.replace_re s P u) (ite (<= 0 k) (str.++ (str.substr s 0 k) u (str.substr s (+ k n) (str.len s))) s))))
(define-fun replace-re-all ((s String) (P RegLan) (u String)) Bool
  (let ((Q (re.diff P (str.to_re ""))))
    (let ((k (@match s Q)) (n (@match_length s Q)))
      (= (str.replace_re_all s P u)
         (ite (<= 0 k) (str.++ (str.substr s 0 k) u (str.replace_re_all (str.substr s (+ k n) (str.len s)) P u)) s)))))

; Codes and numerals

(define-fun to-code ((s String)) Bool (= (str.to_code s) (ite (= (str.len s) 1) (@char s 0) (- 1))))
(define-fun from-code ((n Int)) Bool
  (ite (<= 0 n 196607)
       (and (= (str.len (str.from_code n)) 1) (= (@char (str.from_code n) 0) n))
       (<= (str.len (str.from_code n)) 0)))
(define-fun from-int-negative ((n Int)) Bool (=> (< n 0) (<= (str.len (str.from_int n)) 0)))
(define-fun from-int-value ((n Int)) Bool (=> (<= 0 n) (= (str.to_int (str.from_int n)) n)))
(define-fun from-int-first ((n Int)) Bool (=> (< 1 (str.len (str.from_int n))) (< 48 (@char (str.from_int n) 0))))
(define-fun from-int-form ((n Int)) Bool
  (str.in_re (str.from_int n) (re.opt (re.union (str.to_re "0") (re.++ (re.range "1" "9") (re.* (re.range "0" "9")))))))
(define-fun to-int-range ((s String)) Bool (<= (- 1) (str.to_int s)))
(define-fun to-int-empty ((s String)) Bool (=> (<= (str.len s) 0) (< (str.to_int s) 0)))
(define-fun to-int-digit ((s String) (i Int)) Bool
  (=> (<= 0 (str.to_int s)) (<= 0 i) (< i (str.len s)) (<= 48 (@char s i) 57)))
(define-fun to-int-non-digit ((s String)) Bool
  (let ((i (@outside s (re.range "0" "9"))))
    (=> (< (str.to_int s) 0) (< 0 (str.len s)) (and (<= 0 i) (< i (str.len s)) (not (<= 48 (@char s i) 57))))))
(define-fun to-int-digits ((s String) (n Int)) Bool
  (=> (<= 0 (str.to_int s)) (= (str.len s) n) (= (str.to_int s) (@digits s n))))
(define-fun digits-none ((s String)) Bool (= (@digits s 0) 0))
(define-fun digits-next ((s String) (n Int)) Bool
  (=> (<= 0 n) (= (@digits s (+ n 1)) (+ (* 10 (@digits s n)) (@char s n) (- 48)))))
(define-fun to-int-below ((s String) (n Int)) Bool (=> (<= (str.len s) n) (< (str.to_int s) (@power n))))
; With at most z leading zeros, the value is above the line that touches the powers of ten at 10^a.
(define-fun to-int-above ((s String) (z Int) (a Int)) Bool
  (=> (str.in_re s (re.++ (@re.repeat (str.to_re "0") 0 z) (re.range "1" "9") (re.* (re.range "0" "9"))))
      (<= (* (@power a) (+ 1 (* 9 (- (str.len s) z a 1)))) (str.to_int s))))
(define-fun to-int-concat ((s String) (t String) (n Int)) Bool
  (=> (<= 0 (str.to_int s)) (<= 0 (str.to_int t)) (= (str.len t) n)
      (= (str.to_int (str.++ s t)) (+ (* (@power n) (str.to_int s)) (str.to_int t)))))
(define-fun to-int-concat-above ((s String) (t String) (n Int)) Bool
  (=> (<= 0 (str.to_int s)) (<= 0 (str.to_int t)) (<= n (str.len t))
      (<= (+ (* (@power n) (str.to_int s)) (str.to_int t)) (str.to_int (str.++ s t)))))
(define-fun equal-numerals ((s String) (t String)) Bool
  (=> (<= 0 (str.to_int s)) (= (str.to_int s) (str.to_int t)) (= (str.len s) (str.len t)) (= s t)))

; Atoms as memberships

(define-fun in-word ((s String) (t String)) Bool (= (= s t) (str.in_re s (str.to_re t))))
(define-fun in-contains ((s String) (t String)) Bool
  (= (str.contains s t) (str.in_re s (re.++ re.all (str.to_re t) re.all))))
(define-fun in-factors ((s String) (t String)) Bool
  (= (str.contains t s) (str.in_re s (@re.after re.all (@re.before (str.to_re t) re.all)))))
(define-fun in-starts ((s String) (t String)) Bool (= (str.prefixof t s) (str.in_re s (re.++ (str.to_re t) re.all))))
(define-fun in-prefixes ((s String) (t String)) Bool
  (= (str.prefixof s t) (str.in_re s (@re.before (str.to_re t) re.all))))
(define-fun in-ends ((s String) (t String)) Bool (= (str.suffixof t s) (str.in_re s (re.++ re.all (str.to_re t)))))
(define-fun in-suffixes ((s String) (t String)) Bool
  (= (str.suffixof s t) (str.in_re s (@re.after re.all (str.to_re t)))))
(define-fun in-length ((s String) (n Int)) Bool (= (<= (str.len s) n) (str.in_re s (@re.repeat re.allchar 0 n))))
(define-fun in-length-residue ((s String) (m Int) (r Int)) Bool
  (=> (<= 0 r) (< r m)
      (= (= (mod (str.len s) m) r)
         (str.in_re s (re.++ (@re.repeat re.allchar r r) (re.* (@re.repeat re.allchar m m)))))))
(define-fun in-numerals ((s String)) Bool (= (<= 0 (str.to_int s)) (str.in_re s (re.+ (re.range "0" "9")))))
(define-fun in-residue ((s String) (m Int) (r Int)) Bool
  (=> (< 0 m) (<= 0 (str.to_int s)) (= (mod (str.to_int s) m) r) (str.in_re s (@re.residue m r))))
(define-fun in-letter ((s String) (i Int) (a Int) (b Int)) Bool
  (=> (<= 0 a) (<= a (@char s i)) (<= (@char s i) b) (<= b 196607)
      (str.in_re s (re.++ re.all (re.range (str.from_code a) (str.from_code b)) re.all))))
(define-fun in-letter-at ((s String) (i Int) (a Int) (b Int)) Bool
  (=> (<= 0 a) (<= a (@char s i)) (<= (@char s i) b) (<= b 196607)
      (str.in_re s (re.++ (@re.repeat re.allchar i i) (re.range (str.from_code a) (str.from_code b)) re.all))))
(define-fun in-letter-from-end ((s String) (i Int) (a Int) (b Int)) Bool
  (let ((c (@char s (- (str.len s) i 1))))
    (=> (<= 0 a) (<= a c) (<= c b) (<= b 196607)
        (str.in_re s (re.++ re.all (re.range (str.from_code a) (str.from_code b)) (@re.repeat re.allchar i i))))))
(define-fun in-count ((s String) (a Int) (b Int)) Bool
  (=> (<= 0 a) (<= a b) (<= b 196607)
      (= (< 0 (@count s a b)) (str.in_re s (re.++ re.all (re.range (str.from_code a) (str.from_code b)) re.all)))))

; Memberships through functions

(define-fun in-equal ((s String) (t String) (A RegLan)) Bool (=> (= s t) (str.in_re s A) (str.in_re t A)))
(define-fun in-concat ((s String) (t String) (A RegLan) (B RegLan)) Bool
  (=> (str.in_re s A) (str.in_re t B) (str.in_re (str.++ s t) (re.++ A B))))
(define-fun in-after ((s String) (t String) (A RegLan) (B RegLan)) Bool
  (=> (str.in_re s A) (str.in_re (str.++ s t) B) (str.in_re t (@re.after A B))))
(define-fun in-before ((s String) (t String) (A RegLan) (B RegLan)) Bool
  (=> (str.in_re (str.++ s t) A) (str.in_re t B) (str.in_re s (@re.before A B))))
(define-fun in-substr ((s String) (i Int) (n Int) (A RegLan)) Bool
  (=> (str.in_re s A) (str.in_re (str.substr s i n) (@re.after re.all (@re.before A re.all)))))
(define-fun in-image ((s String) (P RegLan) (u String) (A RegLan) (C RegLan)) Bool
  (=> (str.in_re s A) (str.in_re u C) (str.in_re (str.replace_re s P u) (@re.image A P C))))
(define-fun in-source ((s String) (P RegLan) (u String) (B RegLan) (C RegLan)) Bool
  (=> (str.in_re (str.replace_re s P u) B) (str.in_re u C) (str.in_re s (@re.source B P C))))
(define-fun in-image-all ((s String) (P RegLan) (u String) (A RegLan) (C RegLan)) Bool
  (=> (str.in_re s A) (str.in_re u C) (str.in_re (str.replace_re_all s P u) (@re.image_all A P C))))
(define-fun in-source-all ((s String) (P RegLan) (u String) (B RegLan) (C RegLan)) Bool
  (=> (str.in_re (str.replace_re_all s P u) B) (str.in_re u C) (str.in_re s (@re.source_all B P C))))

; Languages that are not ground

(define-fun language-equal ((s String) (A RegLan) (B RegLan)) Bool (=> (= A B) (str.in_re s A) (str.in_re s B)))
(define-fun language-differs ((A RegLan) (B RegLan)) Bool
  (or (= A B) (xor (str.in_re (@separator A B) A) (str.in_re (@separator A B) B))))
(define-fun language-transitive ((A RegLan) (B RegLan) (C RegLan)) Bool (=> (= A B) (= B C) (= A C)))
(define-fun open-union ((s String) (A RegLan) (B RegLan)) Bool
  (= (str.in_re s (re.union A B)) (or (str.in_re s A) (str.in_re s B))))
(define-fun open-inter ((s String) (A RegLan) (B RegLan)) Bool
  (= (str.in_re s (re.inter A B)) (and (str.in_re s A) (str.in_re s B))))
(define-fun open-concat ((s String) (A RegLan) (B RegLan)) Bool
  (let ((k (@cut s A B)))
    (let ((u (str.substr s 0 k)) (v (str.substr s k (str.len s))))
      (=> (str.in_re s (re.++ A B)) (and (<= 0 k (str.len s)) (= s (str.++ u v)) (str.in_re u A) (str.in_re v B))))))
(define-fun open-concat-at ((s String) (A RegLan) (B RegLan) (k Int)) Bool
  (=> (<= 0 k) (str.in_re (str.substr s 0 k) A) (str.in_re (str.substr s k (str.len s)) B) (str.in_re s (re.++ A B))))
(define-fun open-star ((s String) (A RegLan)) Bool
  (= (str.in_re s (re.* A)) (or (= s "") (str.in_re s (re.++ (re.diff A (str.to_re "")) (re.* A))))))
(define-fun open-repeat ((s String) (A RegLan) (m Int) (n Int)) Bool
  (= (str.in_re s (@re.repeat A m n))
     (or (and (<= m 0 n) (= s "")) (and (< 0 n) (str.in_re s (re.++ A (@re.repeat A (- m 1) (- n 1))))))))
(define-fun open-range ((s String) (t String) (u String)) Bool
  (= (str.in_re s (re.range t u))
     (and (= (str.len s) 1) (= (str.len t) 1) (= (str.len u) 1) (<= (@char t 0) (@char s 0) (@char u 0)))))
