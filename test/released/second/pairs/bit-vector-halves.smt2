(declare-const x (_ BitVec 8)) (declare-const y (_ BitVec 8))
(assert (distinct ((_ extract 15 8) (concat x y)) x))
(check-sat)
