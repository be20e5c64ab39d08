 (assert (not (and (= (div 7 (- 2)) (- 3)) (= (mod (- 7) 2) 1) (= (abs (- 2.5)) 2.5) (= (to_int (/ (- 4.0) 3.0)) (- 2))
    (is_int 2.0) (not (is_int 0.5)) (distinct 1 (+ 1 1) 3) (not (distinct 0.5 (/ 1.0 2.0))))))
(check-sat)
