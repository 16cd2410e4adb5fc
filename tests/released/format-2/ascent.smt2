; A counter that must rise or stay cannot follow a well-founded relation for ever. The refutation is a strategy.
;
; unsat
(set-logic HORN)
(declare-fun count (Int) Bool)
(declare-wfp rank (Int Int) Bool)
(assert (count 0))
(assert (forall ((x Int)) (=> (count x) (exists ((y Int)) (and (>= y x) (count y) (rank x y))))))
(check-sat)
