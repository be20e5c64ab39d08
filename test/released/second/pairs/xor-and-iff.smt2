
(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U)
(declare-fun f (U) Int) (declare-fun g (U) U) (declare-fun p (U U) Bool) (declare-fun q (U) Bool)
(declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const r Real) (declare-const s Real)
(declare-const A (Array Int Int)) (declare-const B (Array Int Int))
(assert (xor (q a) (q b)))
(assert (= (q b) (not (q c))))
(assert (ite (q a) (not (q c)) (q c)))
(check-sat)
