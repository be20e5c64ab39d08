(declare-const x (_ BitVec 16)) (declare-const y (_ BitVec 16))
(assert (distinct x (concat ((_ extract 15 9) x) ((_ extract 8 0) x))))
(check-sat)
