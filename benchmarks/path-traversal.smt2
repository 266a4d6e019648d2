; A sanitiser deletes "../" from a file name in one pass. Can the result still climb out of its folder?
(set-logic QF_SLIA)
(set-info :status sat)
(declare-const name String)
(define-fun cleaned () String (str.replace_all name "../" ""))
(assert (str.in_re name (re.+ (re.union (re.range "a" "z") (str.to_re ".") (str.to_re "/")))))
(assert (= cleaned "../secret"))
(check-sat)
(get-model)
