(declare-sort U 0) (declare-fun P (U) Bool) (declare-fun Q (U U) Bool) (declare-const c U) (declare-const d U) (assert (or (not ((_ partial-order 0) c c)) (not (or ((_ linear-order 1) c d) ((_ linear-order 1) d c)))))
(check-sat)
