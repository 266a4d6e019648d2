; A template engine escapes a user's name before it puts the name into an attribute.
; Can any name end the attribute, open a tag, or leave an ampersand that starts no entity?
(set-logic QF_SLIA)
(set-info :status unsat)
(set-option :parse-transducers true)

(define-fun starts ((track String) (letter String)) Bool (= (str.head track) letter))

(define-funs-rec
  ((escape ((x String) (y String)) Bool)
   (amp ((x String) (y String)) Bool) (mp ((x String) (y String)) Bool) (p ((x String) (y String)) Bool)
   (lt ((x String) (y String)) Bool) (gt ((x String) (y String)) Bool)
   (quot ((x String) (y String)) Bool) (uot ((x String) (y String)) Bool) (ot ((x String) (y String)) Bool)
   (t ((x String) (y String)) Bool) (semicolon ((x String) (y String)) Bool))
  ((or (and (= x "") (= y ""))
       (and (starts x "&") (starts y "&") (amp (str.tail x) (str.tail y)))
       (and (starts x "<") (starts y "&") (lt (str.tail x) (str.tail y)))
       (and (starts x ">") (starts y "&") (gt (str.tail x) (str.tail y)))
       (and (starts x """") (starts y "&") (quot (str.tail x) (str.tail y)))
       (and (not (= x "")) (not (= y ""))
            (not (or (starts x "&") (starts x "<") (starts x ">") (starts x """")))
            (= (str.head y) (str.head x))
            (escape (str.tail x) (str.tail y))))
   ; Each of the other states writes its own name, and then a semicolon.
   (and (starts y "a") (mp x (str.tail y)))
   (and (starts y "m") (p x (str.tail y)))
   (and (starts y "p") (semicolon x (str.tail y)))
   (and (starts y "l") (t x (str.tail y)))
   (and (starts y "g") (t x (str.tail y)))
   (and (starts y "q") (uot x (str.tail y)))
   (and (starts y "u") (ot x (str.tail y)))
   (and (starts y "o") (t x (str.tail y)))
   (and (starts y "t") (semicolon x (str.tail y)))
   (and (starts y ";") (escape x (str.tail y)))))

(declare-const name String)
(declare-const escaped String)
(define-fun page () String (str.++ "<a title=""" escaped """>profile</a>"))

(assert (escape name escaped))
(assert (not (str.in_re page (re.from_ecma2020 '<a title="(?:[^<>"&]|&(?=\w+;))*">profile</a>'))))
(check-sat)
