; A walker steps left or right, must never stand on 7, and must arrive at 3. docs/engines.md follows `cegar` through it.
; sat
(declare-fun walk (Int) Bool)
(declare-wfp nearer (Int Int) Bool)
(assert (forall ((x Int)) (=> (<= x 6) (walk x))))
(assert (forall ((x Int)) (=> (walk x) (distinct x 7))))
(assert (forall ((x Int))
  (=> (and (walk x) (distinct x 3))
      (or (and (walk (+ x 1)) (nearer x (+ x 1)))
          (and (walk (- x 1)) (nearer x (- x 1)))))))
(check-sat)
