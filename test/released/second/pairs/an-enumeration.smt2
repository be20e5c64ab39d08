(declare-datatype Light ((stop) (slow) (go))) (declare-const l Light) (assert (not (or (= l stop) (= l slow) ((_ is go) l))))
(check-sat)
