(declare-const x Int) (declare-const y Int) (assert (or (not (= (select ((as const (Array Int Int)) 3) x) 3)) (not (= (select (lambda ((i Int)) (+ i y)) x) (+ x y)))))
(check-sat)
