(declare-datatypes ((List 1)) ((par (T) ((nil) (cons (head T) (tail (List T))))))) (declare-const a (List Int)) (declare-const b (List (List Int)))
    (assert (or (= a (cons 1 (cons 2 a))) (and (= b (cons a (as nil (List (List Int))))) (not (= (head b) a))) (= (cons 1 a) (cons (+ 1 1) a))))
(check-sat)
