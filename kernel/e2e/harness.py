"""Drives the built kernel with the real jupyter_client."""

import os
import subprocess
import sys
import uuid
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import nbformat
import psutil
import zmq
from jupyter_client import BlockingKernelClient, KernelManager

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOKS = ROOT / "notebooks"
# Only a failing test waits this long, so it can be generous.
TIMEOUT = 120


def install(folder):
    """Builds the program and gives this process a Jupyter of its own in folder, with the kernel."""
    binary = folder / "hiprofile"
    os.environ["CGO_ENABLED"] = "0"  # As it is released.
    subprocess.run(["go", "build", "-o", binary, "./cmd/hiprofile"], cwd=ROOT, check=True)
    for name in ("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        os.environ[name] = str(folder / name.lower())
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    subprocess.run([binary, "install"], check=True, capture_output=True)
    return binary


def notebook(*sources):
    """Returns a notebook for this kernel with one code cell for each source."""
    kernelspec = {"name": "hiprofile", "display_name": "hiprofile", "language": "starlark"}
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernelspec})


def contents(messages, msg_type):
    return [message["content"] for message in messages if message["msg_type"] == msg_type]


@dataclass
class Run:
    """The reply to a request, and what was published between its busy and its idle."""

    reply: dict
    messages: list

    @property
    def types(self):
        return [message["msg_type"] for message in self.messages]

    def all(self, msg_type):
        return contents(self.messages, msg_type)

    def printed(self, stream="stdout"):
        return "".join(content["text"] for content in self.all("stream") if content["name"] == stream)

    @property
    def result(self):
        assert self.reply["status"] == "ok", self.reply
        (result,) = self.all("execute_result")
        return result["data"]["text/plain"]


class Client:
    """A client that collects each request's messages."""

    def __init__(self, channels):
        self.channels = channels
        # A manager's client starts as its copy, and their messages would have the same ids.
        channels.session.session = str(uuid.uuid4())
        channels.start_channels(hb=False)

    def send(self, msg_type, content, metadata=None, channel="shell"):
        message = self.channels.session.msg(msg_type, content, metadata=metadata)
        getattr(self.channels, f"{channel}_channel").send(message)
        return message["header"]["msg_id"]

    def reply(self, msg_id, channel="shell"):
        while True:
            message = getattr(self.channels, f"get_{channel}_msg")(timeout=TIMEOUT)
            if message["parent_header"]["msg_id"] == msg_id:
                return message["content"]

    def follow(self, msg_id):
        """Yields what is published for a request, up to its idle."""
        while True:
            message = self.channels.get_iopub_msg(timeout=TIMEOUT)
            if message["parent_header"].get("msg_id") != msg_id:
                continue
            if message["msg_type"] != "status":
                yield message
            elif message["content"]["execution_state"] == "idle":
                return

    def wait_for(self, msg_id, msg_type):
        return next(message for message in self.follow(msg_id) if message["msg_type"] == msg_type)

    def finish(self, msg_id):
        messages = list(self.follow(msg_id))
        return Run(self.reply(msg_id), messages)

    def ask(self, msg_type, **content):
        return self.finish(self.send(msg_type, content)).reply

    def run(self, code, **options):
        return self.finish(self.channels.execute(code, **options))

    def discard_outputs(self):
        """Drops what has been published, without the cost of decoding it."""
        socket = self.channels.iopub_channel.socket
        with suppress(zmq.Again):
            while True:
                socket.recv(zmq.NOBLOCK)

    def answer_prompt(self, text):
        prompt = self.channels.get_stdin_msg(timeout=TIMEOUT)
        self.channels.input(text)
        return prompt["content"]


class Kernel(Client):
    """A kernel process with its first client, as a context manager."""

    def __init__(self, name="hiprofile", cwd=None, stderr=None, **options):
        self.manager = KernelManager(kernel_name=name, **options)
        self.manager.start_kernel(cwd=cwd, stderr=stderr)
        super().__init__(self.manager.client())

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.channels.stop_channels()
        self.manager.shutdown_kernel(now=True)

    @property
    def process(self):
        return psutil.Process(self.manager.provisioner.pid)

    def address(self, channel):
        return self.manager.ip, getattr(self.manager, f"{channel}_port")

    @contextmanager
    def another_client(self):
        channels = BlockingKernelClient()
        channels.load_connection_info(self.manager.get_connection_info())
        client = Client(channels)
        try:
            assert channels.get_iopub_msg(timeout=TIMEOUT)["msg_type"] == "iopub_welcome"
            yield client
        finally:
            channels.stop_channels()

    @contextmanager
    def socket(self, kind, channel, **options):
        """Yields a bare ZeroMQ socket that is connected to one of the kernel's channels."""
        with zmq.Context() as context, context.socket(kind) as socket:
            for name, value in {"linger": 0, "rcvtimeo": TIMEOUT * 1000, **options}.items():
                setattr(socket, name, value)
            socket.connect("tcp://{}:{}".format(*self.address(channel)))
            yield socket
