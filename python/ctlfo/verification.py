"""Temporal properties of programs and models.

Each function takes a program: the name of a file, a Text, or a Program. Then comes a property, unless the file has just
one of its own or a keyword asks the question. The keywords are the fields of Question and of Options.
"""
from __future__ import annotations

import dataclasses
import os
from typing import Any, Literal, Mapping, Sequence

from . import _native
from .options import Options
from .programs import Program
from .results import Inference, Result
from .smt.expressions import ExprRef
from .temporal import Part, Property
from .texts import Input, read, read_certificate


@dataclasses.dataclass(frozen=True)
class Question:
    """As the options of the command that have these names."""

    assume: Part | None = None  # a condition on the initial states
    justice: Part | Sequence[Part] = ()
    compassion: Sequence[tuple[Part, Part]] = ()
    hints: str | Sequence[str] = ()  # "LOCATION: CONDITION"
    defines: Mapping[str, object] = dataclasses.field(default_factory=dict)  # macros of C, or constants of a model
    include: str | Sequence[str | os.PathLike[str]] = ()
    language: Literal["auto", "t2", "c", "ctlfo", "smv", "vmt", "ari"] = "auto"
    data_model: Literal["unbounded", "ILP32", "LP64"] = "unbounded"
    # In place of a property, one of these:
    spec: int | None = None
    termination: bool = False
    assertions: bool = False
    overflow: bool = False
    memory_safety: bool = False
    property_file: Input | None = None


def _listed(one_or_many: Any) -> Sequence[Any]:
    is_one = isinstance(one_or_many, (str, os.PathLike, Property, ExprRef))
    return [one_or_many] if is_one else list(one_or_many)


def _text(part: Part | None) -> str:
    return "" if part is None else str(Property(part))


def _prepare(program: Input | Program, property: Part | None,
             keywords: dict[str, Any]) -> tuple[_native.Workspace, _native.Task]:
    option_names = {field.name for field in dataclasses.fields(Options)}
    options = Options(**{name: value for name, value in keywords.items() if name in option_names})
    question = Question(**{name: value for name, value in keywords.items() if name not in option_names})
    if question.termination and property is not None:
        raise TypeError("a task has a property or asks about termination, not both")
    task = _native.Task(read(program.to_text() if isinstance(program, Program) else program), question.language,
                        question.data_model)
    task.property = "AF terminated" if question.termination else _text(property)
    task.assumption = _text(question.assume)
    task.justice = [_text(each) for each in _listed(question.justice)]
    task.compassion = [f"{_text(request)}, {_text(answer)}" for request, answer in question.compassion]
    task.hints = list(_listed(question.hints))
    task.macros = [name if value is None else f"{name}={value}" for name, value in question.defines.items()]
    task.include_directories = [os.fspath(each) for each in _listed(question.include)]
    task.specification = question.spec
    task.assertions, task.overflow, task.memory_safety = question.assertions, question.overflow, question.memory_safety
    if question.property_file is not None:
        task.set_property_file(read(question.property_file))
    return options.applied_to(_native.Workspace()), task


def verify(program: Input | Program, property: Part | None = None, **keywords: Any) -> Result:
    """"holds", "fails" or "unknown". Other threads run meanwhile, and Ctrl-C raises KeyboardInterrupt."""
    workspace, task = _prepare(program, property, keywords)
    return Result(workspace.verify(task))


def check(program: Input | Program, property: Part | None, certificate: Input, **keywords: Any) -> Result:
    """What the certificate proves: "holds" or "fails". Otherwise "invalid", with the reason."""
    workspace, task = _prepare(program, property, keywords)
    return Result(workspace.check_certificate(task, read_certificate(certificate)))


def infer(program: Input | Program, property: Part | None = None, parameters: Sequence[str] | None = None,
          **keywords: Any) -> Inference:
    """The weakest condition on the initial state, or on `parameters` alone, under which the property holds."""
    workspace, task = _prepare(program, property, keywords)
    names = None if parameters is None else list(_listed(parameters))
    answer, condition, reason, statistics = workspace.infer(task, names)
    return Inference(answer, condition, reason, dict(statistics))


def generate(program: Input | Program, property: Part | None = None, **keywords: Any) -> str:
    """The Horn clauses, in SMT-LIB, that have a solution exactly when the property holds."""
    workspace, task = _prepare(program, property, keywords)
    return workspace.generate(task)


def property_names(program: Input, **keywords: Any) -> list[str]:
    """Of the file's own properties, in order."""
    workspace, task = _prepare(program, None, keywords)
    return workspace.property_names(task)
