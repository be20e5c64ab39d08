; The goal's counterexample p is a constant that no annotation in the query could name, yet the
; proof needs the invariant at (next p). `:ex_act` activates that term when p is introduced.
; After section 3.2.4 of Michał Moskal's thesis.
(set-logic UFLIA)
(declare-sort Pointer 0)
(declare-fun next (Pointer) Pointer)
(declare-fun size (Pointer) Int)
(declare-fun owned (Pointer) Bool)
(declare-fun as-node (Pointer) Pointer)

(assert (forall ((p Pointer)) (! (= (as-node p) p) :qid marker :pattern ((as-node p)))))
(assert (forall ((p Pointer))
  (! (=> (owned (as-node p))
         (and (owned (next p)) (>= (size p) 0) (> (size p) (size (next p)))))
     :qid invariant :pattern ((owned (as-node p))))))

(assert (not (forall ((p Pointer))
  (! (=> (owned (as-node p)) (>= (size p) 1)) :qid goal :ex_act (owned (as-node (next p)))))))
(check-sat)
