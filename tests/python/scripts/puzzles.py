from z3 import *

size = 6
queens = IntVector("queen", size)
s = Solver()
s.add([And(0 <= each, each < size) for each in queens] + [Distinct(queens)])
s.add([And(queens[i] - queens[j] != i - j, queens[i] - queens[j] != j - i) for i in range(size) for j in range(i)])
boards = []
while s.check() == sat:
    boards.append([s.model().evaluate(each).as_long() for each in queens])
    s.add(Or([each != value for each, value in zip(queens, boards[-1])]))
print(sorted(boards))

letters = dict(zip("SENDMORY", Ints("S E N D M O R Y")))


def number(word):
    return sum(letters[letter] * 10**place for place, letter in enumerate(reversed(word)))


s = Solver()
s.add(Distinct(*letters.values()), letters["S"] > 0, letters["M"] > 0, number("SEND") + number("MORE") == number("MONEY"))
s.add([And(digit >= 0, digit <= 9) for digit in letters.values()])
print(s.check(), s.model().eval(number("MONEY")))

chosen = BoolVector("chosen", 5)
s = Solver()
s.add(PbEq(list(zip(chosen, (1, 2, 4, 8, 16))), 21), AtMost(*chosen, 3), AtLeast(*chosen, 3))
print(s.check(), [is_true(s.model()[each]) for each in chosen], s.model().eval(Sum([If(each, 1, 0) for each in chosen])))
