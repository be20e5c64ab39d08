(declare-codatatypes ((Stream 0)) (((more (first Int) (rest Stream))))) (declare-const s Stream)
    (assert (= s (more 1 s))) (assert (not (= (first (rest s)) 1)))
(check-sat)
