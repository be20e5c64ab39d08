(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U)
(assert ((_ tree-order 0) a c)) (assert ((_ tree-order 0) b c)) (assert (not ((_ tree-order 0) a b))) (assert (not ((_ tree-order 0) b a)))
(check-sat)
