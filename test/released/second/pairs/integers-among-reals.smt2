(declare-const x Int) (declare-const y Int) (declare-const r Real) (assert (< (to_real x) r (+ (to_real x) (/ 1 3)))) (assert (is_int r))
(check-sat)
