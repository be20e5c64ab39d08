(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U)
(assert ((_ partial-order 0) a b)) (assert ((_ partial-order 0) b c)) (assert ((_ partial-order 0) c a)) (assert (distinct a b))
(check-sat)
