"""Times the kernel beside ipykernel, and a slider's redraw. `make bench` runs it."""

import os
import statistics
import tempfile
import time
from pathlib import Path

import browser
import harness
import nbformat

LAUNCHES = 7
CELLS = 200
SLIDER = """
f = dataset("butterflies").fit()
interact(lambda max_support: plot(f.refit(max_support=max_support)), max_support=(520, 920, 10))
"""
POSITIONS = range(520, 920, 10)

# Presses a key on the slider, and resolves once the browser has decoded the new plot and painted a frame.
TIME_A_MOVE = """async key => {
    const panel = document.querySelector(".jp-Notebook .widget-vbox");
    const before = panel.querySelector("img");
    const start = performance.now();
    panel.querySelector(".noUi-handle").dispatchEvent(new KeyboardEvent("keydown", {key}));
    let image;
    while (!(image = panel.querySelector("img")) || image === before)
        await new Promise(requestAnimationFrame);
    await image.decode();
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


def milliseconds(work, *args):
    start = time.perf_counter()
    work(*args)
    return 1000 * (time.perf_counter() - start)


def launch(name):
    """Returns the time to the first cell's result, the median round trip, and resident MiB."""
    start = time.perf_counter()
    with harness.Kernel(name) as kernel:
        # ipykernel may publish before the client has subscribed, so the reply stands for the result.
        kernel.reply(kernel.channels.execute("1 + 1"))
        started = 1000 * (time.perf_counter() - start)
        kernel.channels.wait_for_ready(harness.TIMEOUT)
        round_trip = statistics.median(milliseconds(kernel.run, "1 + 1") for _ in range(CELLS))
        return started, round_trip, kernel.process.memory_info().rss / 2**20


def compare_kernels():
    # The launches alternate, so that a change in the machine's load hits both alike.
    ours, theirs = zip(*[(launch("hiprofile"), launch("python3")) for _ in range(LAUNCHES)], strict=True)
    print(f"{'':28}{'hiprofile':>10}{'ipykernel':>10}{'ratio':>8}")
    for i, measure in enumerate(
        ["launch to first reply, ms", "round trip of 1 + 1, ms", "resident memory, MiB"]
    ):
        a, b = (statistics.median(run[i] for run in runs) for runs in (ours, theirs))
        print(f"{measure:28}{a:10.1f}{b:10.1f}{a / b:8.2f}")


def report(what, times):
    print(f"{what}: median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms")


def time_slider_in_kernel():
    with harness.Kernel() as kernel:
        opened = kernel.run(SLIDER).all("comm_open")
        (slider,) = (comm for comm in opened if comm["data"]["state"]["_model_name"] == "IntSliderModel")

        def move(value):
            update = {"comm_id": slider["comm_id"], "data": {"method": "update", "state": {"value": value}}}
            assert "image/png" in str(list(kernel.follow(kernel.send("comm_msg", update))))

        report(
            "slider to new plot, at the client's socket", [milliseconds(move, value) for value in POSITIONS]
        )


def time_slider_in_browser(binary, folder, path):
    nbformat.write(harness.notebook(SLIDER), folder / "slider.ipynb")
    with (
        browser.open_chromium(path) as chromium,
        browser.Lab(binary, folder, chromium) as lab,
        lab.open("slider.ipynb") as book,
    ):
        book.run_all()
        book.outputs.locator(".noUi-handle").wait_for()
        times = []
        for key in ["ArrowLeft"] * 19 + ["ArrowRight"] * 21:
            book.page.wait_for_timeout(200)
            times.append(book.page.evaluate(TIME_A_MOVE, key))
    report("slider to painted plot, in JupyterLab", times)


def main():
    with tempfile.TemporaryDirectory() as folder:
        binary = harness.install(Path(folder))
        print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
        compare_kernels()
        time_slider_in_kernel()
        if path := browser.find_chromium():
            time_slider_in_browser(binary, Path(folder), path)


if __name__ == "__main__":
    main()
