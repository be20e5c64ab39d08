(declare-sort U 0) (declare-fun p (U) Bool) (declare-fun q (U) Bool) (declare-const a U)
(assert (not (=> (or (exists ((x U)) (and (p x) (q x))) (not (or (forall ((x U)) (not (p x))) (q a)))) (and (exists ((x U)) (p x)) (not (forall ((x U)) (not (p x))))))))
(check-sat)
