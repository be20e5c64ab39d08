
(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U)
(declare-fun f (U) Int) (declare-fun g (U) U) (declare-fun p (U U) Bool) (declare-fun q (U) Bool)
(declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const r Real) (declare-const s Real)
(declare-const A (Array Int Int)) (declare-const B (Array Int Int))
(assert (forall ((u U) (v U)) (=> (and (= v (g u)) (q u)) (p u v))))
(assert (q a))
(assert (not (p a (g a))))
(check-sat)
