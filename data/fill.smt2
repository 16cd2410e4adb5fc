; A loop writes 7 to the cells from 0 to n - 1. The invariant speaks of every cell below the counter.
;
; sat
(set-logic HORN)
(declare-fun Loop ((Array Int Int) Int Int) Bool)
(assert (forall ((a (Array Int Int)) (n Int)) (Loop a 0 n)))
(assert (forall ((a (Array Int Int)) (i Int) (n Int))
  (=> (and (Loop a i n) (< i n)) (Loop (store a i 7) (+ i 1) n))))
(assert (forall ((a (Array Int Int)) (i Int) (n Int) (k Int))
  (=> (and (Loop a i n) (>= i n) (<= 0 k) (< k n)) (= (select a k) 7))))
(check-sat)
