(declare-const a (Array Int (Array Int Real))) (declare-const i Int) (assert (not (= (store a i (select a i)) a)))
(check-sat)
