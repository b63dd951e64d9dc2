"""Each way to install, tried outside the checkout by running the tour."""

import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
import tarfile

import pytest
from harness import NOTEBOOKS, ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the paths here are those of Unix")

RUN_TOUR = """
import nbclient, nbformat
tour = nbformat.read("tour.ipynb", 4)
nbclient.execute(tour)
assert any("image/png" in output.get("data", {}) for cell in tour.cells for output in cell.get("outputs", []))
"""


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    """The folder with the release for this machine."""
    folder = tmp_path_factory.mktemp("dist")
    platform = "/".join(run("go", "env", "GOOS", "GOARCH").split())
    run("go", "run", "./cmd/internal/dist", "-platform", platform, "-o", folder, cwd=ROOT)
    return folder


@pytest.fixture
def user(tmp_path):
    """Runs a command as a user with an empty home and an empty PATH, whose Python has nbclient."""
    shutil.copy(NOTEBOOKS / "tour.ipynb", tmp_path)
    env = {"HOME": str(tmp_path), "PATH": "", "PYTHONPATH": sysconfig.get_path("purelib")}
    return lambda *command: run(*command, cwd=tmp_path, env=env)


def test_checksums_cover_every_file(dist):
    files = [path for path in dist.iterdir() if path.name != "SHA256SUMS"]
    lines = {f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}" for path in files}
    assert len(lines) == 2
    assert set((dist / "SHA256SUMS").read_text().splitlines()) == lines


def test_archive(dist, user, tmp_path):
    with tarfile.open(next(dist.glob("*.tar.gz"))) as archive:
        archive.extractall(tmp_path, filter="data")
    folder = next(tmp_path.glob("hiprofile-*"))
    assert {"LICENSE", "THIRD_PARTY_NOTICES.txt", "docs"} <= set(os.listdir(folder))
    user(folder / "hiprofile", "install")
    user(sys.executable, "-c", RUN_TOUR)


def test_wheel_in_an_environment_that_is_not_activated(dist, user, tmp_path):
    environment = tmp_path / "my env"
    python = environment / "bin/python"
    run(sys.executable, "-m", "venv", "--without-pip", environment)
    pip = sys.executable, "-m", "pip", "--python", python
    run(*pip, "install", "--no-index", next(dist.glob("*.whl")))
    user(python, "-c", RUN_TOUR)
    user(environment / "bin/hiprofile", "run", "tour.ipynb")

    run(*pip, "uninstall", "--yes", "hiprofile")
    assert [path for path in environment.rglob("*") if "hiprofile" in path.name and path.is_file()] == []
    assert list(environment.rglob("kernel.json")) == []


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_go_install_from_a_clone(user, tmp_path):
    run("git", "clone", "--quiet", "--depth=1", ROOT.as_uri(), tmp_path / "clone")
    run(
        "go",
        "install",
        "./cmd/hiprofile",
        cwd=tmp_path / "clone",
        env={**os.environ, "GOBIN": str(tmp_path / "bin")},
    )
    shutil.copy(tmp_path / "clone/notebooks/tour.ipynb", tmp_path)
    shutil.rmtree(tmp_path / "clone")
    user(tmp_path / "bin/hiprofile", "install")
    user(sys.executable, "-c", RUN_TOUR)
