"""Jupyter's own test suite for kernels."""

import jupyter_kernel_test
import pytest


class TestKernel(jupyter_kernel_test.KernelTests):
    kernel_name = "hiprofile"
    language_name = "starlark"
    file_extension = ".star"

    code_hello_world = 'print("hello, world")'
    code_stderr = 'print("\\n" * 60000)'  # A warning says that the output was cut short.
    code_generate_error = "1 // 0"
    code_inspect_sample = "dataset"
    code_clear_output = "clear_output()"
    code_execute_result = (
        {"code": "6 * 7", "result": "42"},
        {"code": '"a" + "b"', "result": "'ab'"},
        {"code": 'dataset("moths")', "mime": "text/html"},
    )
    code_display_data = (
        {"code": 'display(plot(dataset("moths")))', "mime": "image/png"},
        {"code": 'display(plot(dataset("moths")))', "mime": "image/svg+xml"},
    )
    completion_samples = (
        {"text": "datas", "matches": {"dataset", "datasets"}},
        {"text": "math.sqr", "matches": {"sqrt"}},
    )
    complete_code_samples = ("1", "x = [1,\n2]", "def f():\n    return 1\n\n")
    incomplete_code_samples = ("def f():", "x = [1,", 'text = """begun')
    invalid_code_samples = ("x = = 1", "1 +* 2")
    code_history_pattern = "6 *"
    supported_history_operations = ("tail", "range", "search")

    # It tests the deprecated pager payload. Help is an output here, so that it stays in the notebook.
    test_pager = None


# This test ends so soon that the client's heartbeat thread can outlive its sockets.
@pytest.mark.filterwarnings("ignore::pytest.PytestUnhandledThreadExceptionWarning")
class TestWelcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "hiprofile"
    support_iopub_welcome = True
