"""Proves or refutes temporal properties of programs, and solves formulas with the names that z3py has for them.

    import ctlfo
    result = ctlfo.verify("loop.c", "AF terminated")
    print(result.answer)

    from ctlfo import *
    x, y = Ints("x y")
    solve(x > 2, x + 2*y == 7)
"""
from . import _native
from .errors import Error, InputError, Interrupted, UsageError, Z3Exception
from .horn import HornSystem, check_horn, solve_horn
from .options import Options
from .programs import Program
from .results import Inference, Result, Step
from .smt.expressions import ArithRef, ArrayRef, BoolRef, ExprRef, FuncDeclRef, IntNumRef, QuantifierRef, RatNumRef
from .smt.fixedpoint import Fixedpoint, SolverFor
from .smt.model import FuncInterp, ModelRef
from .smt.operators import (Abs, And, AtLeast, AtMost, Distinct, Exists, ForAll, If, Implies, IsInt, K, Not, Or, PbEq,
                            PbGe, PbLe, Product, Select, Store, Sum, ToInt, ToReal, Update, Xor, substitute)
from .smt.optimize import Optimize, OptimizeObjective
from .smt.parsing import parse_smt2_file, parse_smt2_string
from .smt.recognisers import (eq, is_K, is_add, is_and, is_app, is_arith, is_array, is_bool, is_const, is_distinct,
                              is_div, is_eq, is_expr, is_false, is_func_decl, is_ge, is_gt, is_idiv, is_implies, is_int,
                              is_int_value, is_le, is_lt, is_mod, is_mul, is_not, is_or, is_quantifier,
                              is_rational_value, is_real, is_select, is_sort, is_store, is_sub, is_true, is_var)
from .smt.shortcuts import prove, solve
from .smt.simplification import eliminate_quantifiers, interpolate, simplify
from .smt.solver import CheckSatResult, SimpleSolver, Solver, sat, set_option, set_param, unknown, unsat
from .smt.sorts import (ArithSortRef, ArraySort, ArraySortRef, BoolSort, BoolSortRef, DeclareSort, IntSort, RealSort,
                        SortRef)
from .smt.symbols import (Array, Bool, Bools, BoolVal, BoolVector, Const, Consts, FreshBool, FreshConst, FreshFunction,
                          FreshInt, FreshReal, Function, Int, Ints, IntVal, IntVector, Q, RatVal, Real, Reals, RealVal,
                          RealVector)
from .temporal import Property
from .texts import Text
from .verification import Question, check, generate, infer, property_names, verify

__version__ = _native.version()
__all__ = [
    "Error", "InputError", "Interrupted", "UsageError", "Z3Exception", "HornSystem", "check_horn", "solve_horn",
    "Options", "Program", "Inference", "Result", "Step", "ArithRef", "ArrayRef", "BoolRef", "ExprRef", "FuncDeclRef",
    "IntNumRef", "QuantifierRef", "RatNumRef", "Fixedpoint", "SolverFor", "FuncInterp", "ModelRef", "Abs", "And",
    "AtLeast", "AtMost", "Distinct", "Exists", "ForAll", "If", "Implies", "IsInt", "K", "Not", "Or", "PbEq", "PbGe",
    "PbLe", "Product", "Select", "Store", "Sum", "ToInt", "ToReal", "Update", "Xor", "substitute", "Optimize",
    "OptimizeObjective", "parse_smt2_file", "parse_smt2_string", "eq", "is_K", "is_add", "is_and", "is_app", "is_arith",
    "is_array", "is_bool", "is_const", "is_distinct", "is_div", "is_eq", "is_expr", "is_false", "is_func_decl", "is_ge",
    "is_gt", "is_idiv", "is_implies", "is_int", "is_int_value", "is_le", "is_lt", "is_mod", "is_mul", "is_not", "is_or",
    "is_quantifier", "is_rational_value", "is_real", "is_select", "is_sort", "is_store", "is_sub", "is_true", "is_var",
    "prove", "solve", "eliminate_quantifiers", "interpolate", "simplify", "CheckSatResult", "SimpleSolver", "Solver",
    "sat", "set_option", "set_param", "unknown", "unsat", "ArithSortRef", "ArraySort", "ArraySortRef", "BoolSort",
    "BoolSortRef", "DeclareSort", "IntSort", "RealSort", "SortRef", "Array", "Bool", "Bools", "BoolVal", "BoolVector",
    "Const", "Consts", "FreshBool", "FreshConst", "FreshFunction", "FreshInt", "FreshReal", "Function", "Int", "Ints",
    "IntVal", "IntVector", "Q", "RatVal", "Real", "Reals", "RealVal", "RealVector", "Property", "Text", "Question",
    "check", "generate", "infer", "property_names", "verify",
]
