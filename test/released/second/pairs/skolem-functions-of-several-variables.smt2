(declare-sort U 0) (declare-fun P (U) Bool) (declare-fun Q (U U) Bool) (declare-const c U) (assert (forall ((x U) (n Int)) (=> (P x) (exists ((y U) (z U)) (and (Q x y) (Q y z) (> n n)))))) (assert (P c))
(check-sat)
