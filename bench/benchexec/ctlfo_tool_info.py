"""BenchExec's tool-info module for ctlfo. Put this folder on PYTHONPATH, and write tool="ctlfo_tool_info." in the benchmark."""
from typing import Any

from benchexec import result
from benchexec.tools.template import BaseTool2

# What the last line of a failing run says, for each kind of violation.
VIOLATIONS = {
    "assertion_failed": result.RESULT_FALSE_REACH,
    "overflow": result.RESULT_FALSE_OVERFLOW,
    "invalid_dereference": result.RESULT_FALSE_DEREF,
    "invalid_free": result.RESULT_FALSE_FREE,
    "leak": result.RESULT_FALSE_MEMTRACK,
    "EG(!terminated)": result.RESULT_FALSE_TERMINATION,
}


class Tool(BaseTool2):
    """ctlfo, a verifier of temporal properties of C programs."""

    def name(self) -> str:
        return "ctlfo"

    def executable(self, tool_locator: Any) -> str:
        return str(tool_locator.find_executable("ctlfo"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="ctlfo"))

    def cmdline(self, executable: str, options: list[str], task: Any, rlimits: Any) -> list[str]:
        """The benchmark's own options take the place of those that follow from the task and the limits."""
        derived = {
            "--property-file": task.property_file,
            "--data-model": (task.options or {}).get("data_model"),
            "--threads": rlimits.cpu_cores,
            "--memory": rlimits.memory and rlimits.memory // 2**20,
        }
        command = [executable, "verify", task.single_input_file, *options]
        for option, value in derived.items():
            if value and option not in options:
                command += [option, str(value)]
        return command

    def determine_result(self, run: Any) -> str:
        verdicts = {0: result.RESULT_TRUE_PROP, 3: result.RESULT_UNKNOWN}
        if run.exit_code.value != 1:
            return str(verdicts.get(run.exit_code.value, result.RESULT_ERROR))
        # A run that is too long to be shown ends in the formula of what is still to come.
        last = next((line for line in reversed(run.output) if " now " in line or " so " in line), "")
        return str(next((verdict for words, verdict in VIOLATIONS.items() if words in last), result.RESULT_FALSE_PROP))
