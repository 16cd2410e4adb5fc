(set-info :ctlfo-certificate 2)
(set-info :ctlfo-answer fails)
(set-info :ctlfo-locations "")
; The answer is proved if every check-sat below answers unsat.
(set-logic ALL)
(define-fun EG1@state ((decision Int) (|site[0]| Int) (|site[1]| Int) (|site[2]| Int) (|site[3]| Int)) Bool (let ((?0 (and (= |site[0]| 1) (= decision 1))) (?1 (and (= |site[0]| 1) (= decision 2))) (?2 (and (= |site[1]| 1) (= decision 1))) (?3 (and (= |site[1]| 1) (= decision 2))) (?4 (and (= |site[2]| 1) (= decision 1))) (?5 (and (= |site[2]| 1) (= decision 2)))) (or (and (distinct decision 0) (distinct |site[0]| 0) (distinct |site[1]| 0) (distinct |site[2]| 0) (distinct |site[3]| 0) (distinct decision 1) (not ?0) (not ?1) (not ?2) (not ?3) (not ?4) (not ?5) (or (distinct |site[3]| 1) (distinct decision 1)) (or (distinct |site[3]| 1) (distinct decision 2)) (or (distinct |site[0]| 1) (distinct |site[1]| 1) (distinct |site[2]| 1) (distinct |site[3]| 1) (distinct decision 0))) (and (distinct decision 0) (distinct |site[0]| 0) (distinct |site[1]| 0) (distinct |site[2]| 0) (= |site[3]| 0) (distinct decision 1) (not ?0) (not ?1) (not ?2) (not ?3) (not ?4) (not ?5)) (and (distinct decision 0) (distinct |site[0]| 0) (distinct |site[1]| 0) (= |site[2]| 0) (= |site[3]| 0) (distinct decision 1) (not ?0) (not ?1) (not ?2) (not ?3)) (and (distinct decision 0) (distinct |site[0]| 0) (= |site[1]| 0) (= |site[2]| 0) (= |site[3]| 0) (distinct decision 1) (not ?0) (not ?1)) (and (distinct decision 0) (= |site[0]| 0) (= |site[1]| 0) (= |site[2]| 0) (= |site[3]| 0) (distinct decision 1)) (and (= decision 0) (= |site[0]| 0) (= |site[1]| 0) (= |site[2]| 0) (= |site[3]| 0) (distinct decision 1)))))
; 1. the negated property holds in some initial state
(push 1)
(assert (not (=> true (EG1@state 0 0 0 0 0))))
(check-sat)
(pop 1)
; 2. EG1 at state: the operand holds
(push 1)
(declare-const decision Int)(declare-const |site[0]| Int)(declare-const |site[1]| Int)(declare-const |site[2]| Int)(declare-const |site[3]| Int)
(assert (not (=> (EG1@state decision |site[0]| |site[1]| |site[2]| |site[3]|) (distinct decision 1))))
(check-sat)
(pop 1)
; 3. EG1 at state: kept by some step
(push 1)
(declare-const decision Int)(declare-const |site[0]| Int)(declare-const |site[1]| Int)(declare-const |site[2]| Int)(declare-const |site[3]| Int)
(assert (not (=> (and (EG1@state decision |site[0]| |site[1]| |site[2]| |site[3]|) (or (= decision 0) (= |site[0]| 0) (= |site[1]| 0) (= |site[2]| 0) (= |site[3]| 0) (and (= |site[0]| 1) (= decision 1)) (and (= |site[0]| 1) (= decision 2)) (and (= |site[1]| 1) (= decision 1)) (and (= |site[1]| 1) (= decision 2)) (and (= |site[2]| 1) (= decision 1)) (and (= |site[2]| 1) (= decision 2)) (and (= |site[3]| 1) (= decision 1)) (and (= |site[3]| 1) (= decision 2)) (and (= |site[0]| 1) (= |site[1]| 1) (= |site[2]| 1) (= |site[3]| 1) (= decision 0)))) (let ((?0 (EG1@state decision 3 |site[1]| |site[2]| |site[3]|)) (?1 (EG1@state decision |site[0]| 3 |site[2]| |site[3]|)) (?2 (EG1@state decision |site[0]| |site[1]| 3 |site[3]|)) (?3 (EG1@state decision |site[0]| |site[1]| |site[2]| 3))) (or (and (= |site[0]| 0) (EG1@state decision 1 |site[1]| |site[2]| |site[3]|)) (and (= |site[0]| 0) ?0) (and (= |site[0]| 1) (= decision 1) (EG1@state decision 2 |site[1]| |site[2]| |site[3]|)) (and (= |site[0]| 1) (= decision 2) ?0) (and (= |site[1]| 0) (EG1@state decision |site[0]| 1 |site[2]| |site[3]|)) (and (= |site[1]| 0) ?1) (and (= |site[1]| 1) (= decision 1) (EG1@state decision |site[0]| 2 |site[2]| |site[3]|)) (and (= |site[1]| 1) (= decision 2) ?1) (and (= |site[2]| 0) (EG1@state decision |site[0]| |site[1]| 1 |site[3]|)) (and (= |site[2]| 0) ?2) (and (= |site[2]| 1) (= decision 1) (EG1@state decision |site[0]| |site[1]| 2 |site[3]|)) (and (= |site[2]| 1) (= decision 2) ?2) (and (= |site[3]| 0) (EG1@state decision |site[0]| |site[1]| |site[2]| 1)) (and (= |site[3]| 0) ?3) (and (= |site[3]| 1) (= decision 1) (EG1@state decision |site[0]| |site[1]| |site[2]| 2)) (and (= |site[3]| 1) (= decision 2) ?3) (and (= |site[0]| 1) (= |site[1]| 1) (= |site[2]| 1) (= |site[3]| 1) (= decision 0) (EG1@state 1 |site[0]| |site[1]| |site[2]| |site[3]|)) (and (= decision 0) (EG1@state 2 |site[0]| |site[1]| |site[2]| |site[3]|)))))))
(check-sat)
(pop 1)
