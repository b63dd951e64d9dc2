"""The messaging protocol, beyond what jupyter_kernel_test covers."""

import datetime
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
import zmq
from harness import TIMEOUT, Kernel
from jupyter_client.session import Session

ENDLESS = 'print("begun")\nwhile True:\n    pass'


def test_execution_count_follows_stored_cells_only(kernel):
    assert kernel.run("x = 1").reply["execution_count"] == 1
    unstored = kernel.run("x + 1", store_history=False)
    assert (unstored.result, unstored.reply["execution_count"]) == ("2", 1)
    assert kernel.run("1 // 0").reply["execution_count"] == 2
    assert kernel.run("x").all("execute_input") == [{"code": "x", "execution_count": 3}]


def test_silent_cell_runs_without_a_trace(kernel):
    run = kernel.run('x = 5\nprint("hidden")\nx', silent=True)
    assert (run.messages, run.reply["execution_count"]) == ([], 0)
    assert kernel.ask("history_request", hist_access_type="tail", n=5)["history"] == []
    assert kernel.run("x").result == "5"


def test_failure_is_one_error_output_and_an_error_reply(kernel):
    run = kernel.run('kept = 1\nprint("before")\nkept // 0')
    assert run.types == ["execute_input", "stream", "error"]
    (error,) = run.all("error")
    assert run.reply == {"status": "error", "execution_count": 1, **error}
    assert "kept // 0" in "\n".join(error["traceback"])
    assert kernel.run("kept").result == "1"


def test_failure_stops_queued_cells_but_not_other_requests(kernel):
    # The prompt holds the first cell until the others are queued.
    failing = kernel.channels.execute('input()\nfail("stop")', allow_stdin=True)
    skipped = kernel.channels.execute("ran = True")
    info = kernel.channels.kernel_info()
    from_editor = kernel.send("execute_request", {"code": "ran = True"}, {"cellId": "last"})
    kernel.answer_prompt("")

    assert "stop" in kernel.finish(failing).reply["evalue"]
    run = kernel.finish(skipped)
    assert (run.messages, run.reply["ename"], run.reply["execution_count"]) == ([], "ExecutionAborted", 1)
    assert kernel.finish(info).reply["status"] == "ok"
    reply = kernel.finish(from_editor).reply
    assert (reply["ename"], reply["execution_count"]) == ("ExecutionAborted", None)
    assert "ran" in kernel.run("ran").reply["evalue"]


@pytest.mark.parametrize("option", [{"stop_on_error": False}, {"silent": True}])
def test_queued_cells_go_on_when_asked(kernel, option):
    kernel.channels.execute("1 // 0", **option)
    assert kernel.run("1 + 1").result == "2"


def test_user_expressions_run_after_the_cell_each_with_its_status(kernel):
    run = kernel.run("x = 20", user_expressions={"good": "x + 1", "bad": "x // 0", "loud": "print(x)"})
    values = run.reply["user_expressions"]
    assert values["good"] == {"status": "ok", "data": {"text/plain": "21"}, "metadata": {}}
    assert values["bad"]["status"] == "error"
    assert (run.reply["status"], run.types) == ("ok", ["execute_input"])


def test_history(kernel):
    for code in ["a = 6 / 3", "a", "a", "b = 1"]:
        kernel.run(code)

    def history(access, **query):
        return kernel.ask("history_request", hist_access_type=access, **query)["history"]

    assert history("tail", n=2, output=True) == [[1, 3, ["a", "2.0"]], [1, 4, ["b = 1", None]]]
    assert history("range", session=0, start=2, stop=4) == [[1, 2, "a"], [1, 3, "a"]]
    assert history("range", session=-1, start=1) == []
    assert history("search", pattern="a*", unique=True) == [[1, 1, "a = 6 / 3"], [1, 3, "a"]]


def test_input_prompts_the_client_that_sent_the_cell(kernel):
    with kernel.another_client() as other:
        cell = other.channels.execute('print("first")\ninput("Name? ")', allow_stdin=True)
        assert other.answer_prompt("Zoë") == {"prompt": "Name? ", "password": False}
        run = other.finish(cell)
    assert (run.printed(), run.result) == ("first\n", "'Zoë'")
    assert not kernel.channels.stdin_channel.msg_ready()


def test_input_is_an_error_where_the_client_cannot_answer(kernel):
    assert "input" in kernel.run("input()", allow_stdin=False).reply["evalue"]
    assert not kernel.channels.stdin_channel.msg_ready()


def test_input_can_be_interrupted(kernel):
    cell = kernel.channels.execute("input()", allow_stdin=True)
    kernel.channels.get_stdin_msg(timeout=TIMEOUT)
    kernel.manager.interrupt_kernel()
    assert kernel.finish(cell).reply["ename"] == "KeyboardInterrupt"


def test_cursors_count_code_points(kernel):
    before = 'x = "é🦋" + '
    code = before + "datas + 1"
    reply = kernel.ask("complete_request", code=code, cursor_pos=len(before) + 5)
    assert "dataset" in reply["matches"]
    assert code[reply["cursor_start"] : reply["cursor_end"]] == "datas"
    assert kernel.ask("inspect_request", code=before + "len", cursor_pos=len(before) + 2)["found"]
    assert kernel.ask("complete_request", code="zzz", cursor_pos=99)["matches"] == []


def test_every_message_gets_busy_and_idle(kernel):
    assert kernel.ask("unheard_of_request")["status"] == "error"
    assert kernel.ask("complete_request", code=5)["status"] == "error"
    assert kernel.ask("execute_request", code=5)["execution_count"] == 0
    assert list(kernel.follow(kernel.send("unheard_of", {}))) == []
    assert list(kernel.follow(kernel.send("comm_msg", {"comm_id": "none", "data": {}}))) == []


def test_headers(kernel):
    welcome = kernel.channels.get_iopub_msg(timeout=TIMEOUT)
    assert (welcome["msg_type"], welcome["parent_header"]) == ("iopub_welcome", {})
    assert isinstance(welcome["header"]["date"], datetime.datetime)


def test_comm_to_an_unknown_target_is_closed(kernel):
    opened = kernel.send("comm_open", {"comm_id": "mine", "target_name": "nobody", "data": {}})
    assert kernel.wait_for(opened, "comm_close")["content"]["comm_id"] == "mine"
    assert kernel.ask("comm_info_request")["comms"] == {}


def test_control_and_heartbeat_answer_during_a_cell(kernel):
    kernel.wait_for(kernel.channels.execute(ENDLESS), "stream")
    info = kernel.reply(kernel.send("kernel_info_request", {}, channel="control"), "control")
    assert (info["protocol_version"], info["supported_features"]) == ("5.5", [])
    with kernel.socket(zmq.REQ, "hb") as heart:
        heart.send(b"ping")
        assert heart.recv() == b"ping"


def interrupt_by_message(kernel):
    assert kernel.reply(kernel.send("interrupt_request", {}, channel="control"), "control") == {
        "status": "ok"
    }


def interrupt_by_signal(kernel):
    kernel.manager.signal_kernel(signal.SIGINT)


@pytest.mark.parametrize("interrupt", [interrupt_by_message, interrupt_by_signal])
def test_interrupt_stops_the_cell_and_keeps_variables(kernel, interrupt):
    for count in range(3):
        cell = kernel.channels.execute(f"kept = {count}\n{ENDLESS}")
        kernel.wait_for(cell, "stream")
        interrupt(kernel)
        assert kernel.finish(cell).reply["ename"] == "KeyboardInterrupt"
        assert kernel.run("kept").result == str(count)


def test_interrupt_while_idle_spares_the_next_cell(kernel):
    kernel.run("1")
    interrupt_by_message(kernel)
    assert kernel.run("len([i for i in range(100000)])").result == "100000"


@pytest.mark.parametrize("channel", ["control", "shell"])
def test_shutdown_replies_goes_idle_and_exits(kernel, channel):
    kernel.run("1")
    request = kernel.send("shutdown_request", {"restart": True}, channel=channel)
    assert kernel.reply(request, channel) == {"status": "ok", "restart": True}
    assert list(kernel.follow(request)) == []
    assert kernel.manager.provisioner.process.wait(TIMEOUT) == 0


@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.parametrize("transport", ["tcp", "ipc"])
def test_restart(transport, killed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # The sockets of ipc are files here.
    with Kernel(transport=transport) as kernel:
        assert kernel.run("x = 1\nx").result == "1"
        if killed:
            kernel.manager.provisioner.process.kill()
            kernel.manager.provisioner.process.wait()
        kernel.manager.restart_kernel(now=killed)
        kernel.channels.wait_for_ready(TIMEOUT)
        reply = kernel.run("x").reply
        assert (reply["status"], reply["execution_count"]) == ("error", 1)


def test_unsigned_connection():
    with Kernel(session=Session(key=b"")) as kernel:
        assert kernel.run("1 + 1").result == "2"


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_kernel_exits_when_its_launcher_dies():
    script = (
        "import harness; kernel = harness.Kernel(); kernel.run('1');"
        "print(kernel.process.pid, flush=True); input()"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script],
        cwd=os.path.dirname(__file__),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as launcher:
        orphan = psutil.Process(int(launcher.stdout.readline()))
        launcher.kill()
    deadline = time.monotonic() + TIMEOUT
    while not has_ended(orphan):
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("nonsense", "not a Jupyter connection file"),
        ("{}", "no port"),
        ('{"signature_scheme": "rot13"}', "rot13"),
        ('{"transport": "pigeon", "iopub_port": 1}', "pigeon"),
    ],
)
def test_bad_connection_file(hiprofile, tmp_path, text, cause):
    (tmp_path / "connection.json").write_text(text)
    done = hiprofile("kernel", "-f", "connection.json")
    assert done.returncode == 1
    assert cause in done.stderr
