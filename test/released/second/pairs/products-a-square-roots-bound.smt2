(declare-const a Int)(declare-const b Int)(declare-const c Int)(declare-const d Int)(declare-const n Int)(declare-const m Int)(declare-const x Int)(declare-const y Int)(declare-const z Int)(declare-const w Int)(declare-const r Real)(declare-const s Real)(declare-const t Real)(declare-const u Real)(declare-fun f (Int) Int) (assert (<= 0 x))
(assert (<= (* x x) 1000000))
(assert (not (<= x 1000))) (check-sat)
