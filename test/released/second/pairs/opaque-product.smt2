(declare-const x Int)
(assert (let ((v (* x x x x x x x))) (< (* v v) 0)))
(check-sat)
