/* The prelude declares these names, so that a program which also defines them is still read. */
#pragma once
#define _STDBOOL_H 1
#define bool bool
#define true true
#define false false
#define __bool_true_false_are_defined 1
