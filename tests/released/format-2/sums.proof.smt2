(set-info :ctlfo-certificate 2)
(set-info :ctlfo-answer sat)
; The answer is proved if every check-sat below answers unsat.
(set-logic ALL)
(define-fun add ((x0 Int) (x1 Int) (x2 Int)) Bool (and (> x0 (- 1)) (= (+ x0 x1) x2)))
; 1. the assertion on line 6
(push 1)
(declare-const b Int)
(assert (not (=> true (add 0 b b))))
(check-sat)
(pop 1)
; 2. the assertion on line 7
(push 1)
(declare-const a Int)(declare-const b Int)(declare-const r Int)
(assert (not (=> (and (> a 0) (add (+ a (- 1)) b r)) (add a b (+ r 1)))))
(check-sat)
(pop 1)
; 3. the assertion on line 8
(push 1)
(declare-const a Int)(declare-const b Int)(declare-const c Int)(declare-const r Int)(declare-const s Int)
(assert (not (=> (and (add a b r) (add r c s) (distinct (+ a b c) s)) false)))
(check-sat)
(pop 1)
