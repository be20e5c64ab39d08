(declare-const p Bool) (declare-const q Bool) (declare-fun f (Bool) Int) (assert (= p (xor q false))) (assert (distinct (f p) (f q) 7))
(check-sat)
