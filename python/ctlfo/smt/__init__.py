"""Formulas and solvers, with the names that z3py gives them."""
