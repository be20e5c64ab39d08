; An axiom that looks harmless, and brackets a chain of differences in exponentially many ways.
; The goal does not even need it. See set-difference-repaired.smt2.
; After section 3.2.5 of Michał Moskal's thesis.
(set-logic UF)
(declare-sort Set 0)
(declare-sort Element 0)
(declare-fun minus (Set Set) Set)
(declare-fun union (Set Set) Set)
(declare-fun member (Element Set) Bool)

(assert (forall ((x Element) (A Set) (B Set))
  (! (= (member x (minus A B)) (and (member x A) (not (member x B))))
     :qid member-of-difference :pattern ((member x (minus A B))))))
(assert (forall ((A Set) (B Set) (C Set))
  (! (= (minus (minus A B) C) (minus A (union B C)))
     :qid difference-of-difference :pattern ((minus (minus A B) C)))))

(declare-const c Set)
(declare-const d0 Set)
(declare-const d1 Set)
(declare-const d2 Set)
(declare-const d3 Set)
(declare-const d4 Set)
(declare-const d5 Set)
(declare-const d6 Set)
(declare-const d7 Set)
(declare-const d8 Set)
(declare-const d9 Set)
(declare-const e Element)
(define-fun rest () Set
  (minus (minus (minus (minus (minus (minus (minus (minus (minus (minus c d0) d1) d2) d3) d4) d5) d6) d7) d8) d9))
(assert (member e rest))
(assert (not (member e c)))
(check-sat)
