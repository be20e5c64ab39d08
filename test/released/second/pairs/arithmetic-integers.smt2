
  (declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const w Int)
  (declare-const r Real) (declare-const s Real) (declare-const t Real)
  (declare-const p Bool) (declare-const q Bool)
  (declare-fun f (Int) Int) (declare-fun g (Real) Real) (assert (or (> (+ (* (- 3) y) (* 3 z) 8) (+ (* 8 y) (- 10))) (not (< (+ (* 1 w) 6) (+ (* (- 4) y) (* 1 y) 6)))))
(assert (or (= (+ (* 1 z) (- 9)) (+ (* (- 6) z) 4)) (not (distinct (+ (* 6 z) (* 8 z) 10) (+ (* (- 9) z) (- 3))))))
(assert (or (<= (+ (* (- 7) z) 3) (+ (* 2 x) (* 8 z) (- 4))) (not (distinct (+ (* 0 y) (* (- 3) z) 8) (+ (* 2 z) 3))))) (check-sat)
