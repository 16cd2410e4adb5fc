; The query is reached after a million steps. The certificate does not list them.
;
; unsat
(set-logic HORN)
(declare-fun at (Int Int) Bool)
(assert (at 0 0))
(assert (forall ((t Int) (d Int)) (=> (at t d) (at (+ t 1) (+ d 3)))))
(assert (forall ((t Int) (d Int)) (=> (and (at t d) (= t 1000000) (= d 3000000)) false)))
(check-sat)
