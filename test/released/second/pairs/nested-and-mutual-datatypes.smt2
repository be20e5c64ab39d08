(declare-datatypes ((List 1)) ((par (T) ((nil) (cons (head T) (tail (List T))))))) (declare-datatypes ((Rose 0) (Bush 0)) (((rose (flag Bool) (bush Bush))) ((bush_of (roses (List Rose))))))
    (declare-const r Rose) (declare-const rest (List Rose)) (assert (= (roses (bush r)) (cons r rest)))
(check-sat)
