(set-logic HORN)
(declare-fun forall1@idle (Int) Bool)
(declare-fun AG2@idle (Int Int) Bool)
(declare-fun EF3@idle (Int Int) Bool)
(declare-fun AG2@work (Int Int Int Int) Bool)
(declare-wfp EF3.rank (Int Int Int Int Int Int Int Int Int Int) Bool)
(declare-fun EF3@work (Int Int Int Int) Bool)
; the property holds in the initial states at idle
(assert (=> true (forall1@idle 0)))
; forall1 at idle: the body holds for all values
(assert (forall ((ack Int) (i Int)) (=> (forall1@idle ack) (AG2@idle ack i))))
; AG2 at idle: the operand holds
(assert (forall ((ack Int) (i Int)) (=> (AG2@idle ack i) (EF3@idle ack i))))
; AG2 at idle: kept by the step to idle
(assert (forall ((ack Int) (i Int)) (=> (AG2@idle ack i) (AG2@idle ack i))))
; AG2 at idle: kept by the step to work
(assert (forall ((ack Int) (nondet Int) (nondet_2 Int) (i Int)) (=> (AG2@idle ack i) (AG2@work nondet ack nondet_2 i))))
; EF3 at idle: kept by some step
(assert (forall ((ack Int) (i Int)) (=> (EF3@idle ack i) (exists ((nondet Int) (nondet_3 Int)) (or (= ack i) (and (EF3@idle ack i) (EF3.rank 1 ack i 0 0 1 ack i 0 0)) (and (EF3.rank 1 ack i 0 0 2 nondet ack nondet_3 i) (EF3@work nondet ack nondet_3 i)))))))
; AG2 at work: the operand holds
(assert (forall ((request Int) (ack Int) (effort Int) (i Int)) (=> (AG2@work request ack effort i) (EF3@work request ack effort i))))
; AG2 at work: kept by the step to work
(assert (forall ((request Int) (ack Int) (effort Int) (i Int)) (=> (and (> effort 0) (AG2@work request ack effort i)) (AG2@work request ack (+ effort (- 1)) i))))
; AG2 at work: kept by the step to idle
(assert (forall ((request Int) (ack Int) (effort Int) (i Int)) (=> (and (<= effort 0) (AG2@work request ack effort i)) (AG2@idle request i))))
; EF3 at work: kept by some step
(assert (forall ((request Int) (ack Int) (effort Int) (i Int)) (=> (EF3@work request ack effort i) (or (= ack i) (and (> effort 0) (EF3.rank 2 request ack effort i 2 request ack (+ effort (- 1)) i) (EF3@work request ack (+ effort (- 1)) i)) (and (<= effort 0) (EF3.rank 2 request ack effort i 1 request i 0 0) (EF3@idle request i))))))
(check-sat)
