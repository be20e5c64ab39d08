; A matching loop. The invariant of a doubly linked list triggers on any owned node, and each instance
; mentions two more. To reach a node nine steps away, the solver visits every path of nine steps.
; See list-loop-repaired.smt2.
; After section 3.2.4 of Michał Moskal's thesis.
(set-logic UF)
(declare-sort Pointer 0)
(declare-fun next (Pointer) Pointer)
(declare-fun prev (Pointer) Pointer)
(declare-fun data (Pointer) Pointer)
(declare-fun owned (Pointer) Bool)
(declare-fun allocated (Pointer) Bool)
(declare-const null Pointer)

(assert (forall ((p Pointer))
  (! (=> (owned p) (allocated p)) :qid owned-is-allocated :pattern ((owned p)))))
(assert (forall ((p Pointer))
  (! (=> (allocated p) (not (= p null))) :qid null-is-not-allocated :pattern ((allocated p)))))
(assert (forall ((p Pointer))
  (! (=> (owned p) (and (owned (next p)) (owned (prev p)) (not (= (data p) null))))
     :qid list-invariant :pattern ((owned p)))))

(declare-const head Pointer)
(assert (owned head))
(define-fun far () Pointer (prev (next (next (prev (next (next (prev (next (next head))))))))))
(assert (not (and (owned far) (not (= (data far) null)))))
(check-sat)
