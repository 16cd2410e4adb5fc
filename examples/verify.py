"""Verifies a property through the C interface: python3 verify.py [path of libctlfo.so]"""
import ctypes
import sys

ANSWERS = ["holds", "fails", "sat", "unsat", "unknown", "invalid"]


class Task(ctypes.Structure):
    _fields_ = [(field, ctypes.c_char_p) for field in ("name", "program", "property", "assumption")]


def verify(library: ctypes.CDLL, name: str, program: str, ctl_property: str) -> str:
    library.ctlfo_context_new.restype = ctypes.c_void_p
    library.ctlfo_error_message.restype = ctypes.c_char_p
    context = ctypes.c_void_p(library.ctlfo_context_new())
    result = ctypes.c_void_p()
    try:
        task = Task(name.encode(), program.encode(), ctl_property.encode(), None)
        if library.ctlfo_verify(context, ctypes.byref(task), ctypes.byref(result)) != 0:
            raise ValueError(library.ctlfo_error_message(context).decode())
        return ANSWERS[int(library.ctlfo_result_answer(result))]
    finally:
        library.ctlfo_result_free(result)
        library.ctlfo_context_free(context)


if __name__ == "__main__":
    ctlfo = ctypes.CDLL(sys.argv[1] if len(sys.argv) > 1 else "libctlfo.so.0")
    print(verify(ctlfo, "drain.c", "int main() { int n; while (n > 0) n--; }", "AF terminated"))
