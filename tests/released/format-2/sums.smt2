; A recursive function that adds by counting, and the claim that it returns the sum.
;
; sat
(set-logic HORN)
(declare-fun add (Int Int Int) Bool)
(assert (forall ((b Int)) (add 0 b b)))
(assert (forall ((a Int) (b Int) (r Int)) (=> (and (> a 0) (add (- a 1) b r)) (add a b (+ r 1)))))
(assert (forall ((a Int) (b Int) (c Int) (r Int) (s Int))
  (=> (and (add a b r) (add r c s)) (= s (+ a b c)))))
(check-sat)
(get-model)
