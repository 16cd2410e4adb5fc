; A loop sums the numbers below n. The invariant is the polynomial equality 2s = i(i - 1).
;
; sat
(set-logic HORN)
(declare-fun Loop (Int Int Int) Bool)
(assert (forall ((n Int)) (=> (>= n 0) (Loop 0 0 n))))
(assert (forall ((i Int) (s Int) (n Int)) (=> (and (Loop i s n) (< i n)) (Loop (+ i 1) (+ s i) n))))
(assert (forall ((i Int) (s Int) (n Int)) (=> (and (Loop i s n) (>= i n)) (= (* 2 s) (* n (- n 1))))))
(check-sat)
