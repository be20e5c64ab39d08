; Three tasks, each of which must start after the one before it.
(set-logic QF_LIA)
(declare-const a Int)
(declare-const b Int)
(declare-const c Int)
(assert (>= (- b a) 3))
(assert (< b c))
(assert (<= c (+ a 3)))
(check-sat)
