; Every number that is not negative has a successor in a well-founded relation.
;
; sat
(set-logic HORN)
(declare-wfp rank (Int Int) Bool)
(assert (forall ((x Int)) (=> (>= x 0) (exists ((y Int)) (and (>= x y) (rank x y))))))
(check-sat)
