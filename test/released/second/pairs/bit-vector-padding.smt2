(declare-const x (_ BitVec 8)) (declare-const y (_ BitVec 8))
(assert (distinct ((_ zero_extend 8) x) (concat #x00 x)))
(check-sat)
