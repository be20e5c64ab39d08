(define-fun-rec total ((n Int)) Int (ite (<= n 0) 0 (+ n (total (- n 1))))) (assert (not (= (total 2) 3)))
(check-sat)
