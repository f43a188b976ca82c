"""How quickly the workbench follows the hand, beside a bare Streamlit page in the same browser.

python -m benchmarks.browser [--lengths 500 61368 1000000]
"""

import argparse
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd
from playwright.sync_api import Locator, sync_playwright
from scipy.signal import lfilter

import ssa_core as ssa
from ssa_core.decomposition.components import parse_components
from tests.browser.driving import App, Server, launch, own_window

# From the release of the mouse to the next frame, and to the frame in which the last line has changed.
STOPWATCH = """() => {
    const line = () => [...document.querySelectorAll('.scatterlayer .js-line')].at(-1)?.getAttribute('d');
    const frame = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    const before = line();
    window.timing = new Promise((done, fail) => addEventListener('pointerup', async () => {
        const start = performance.now();
        setTimeout(fail, 90000, 'The line never changed.');
        await frame();
        const painted = performance.now() - start;
        while (!line() || line() === before) await frame();
        done([painted, performance.now() - start]);
    }, {once: true, capture: true}));
}"""


def wind(length: int) -> pd.Series:
    time = np.arange(length)
    cycles = np.sin(2 * np.pi * time / 24) + 0.5 * np.sin(2 * np.pi * time / 12 + 1)
    noise = lfilter([0.4], [1, -0.9], np.random.default_rng(0).normal(size=length))
    return pd.Series(6 + cycles + noise, pd.date_range("1900", periods=length, freq="h"), name="wind").round(
        2
    )


def timed_click(app: App, target: Locator) -> tuple[float, float]:
    app.page.evaluate(STOPWATCH)
    target.click()
    painted, redrawn = app.page.evaluate("window.timing")
    app.settle()
    return painted, redrawn


def timed_slide(app: App, pixels: int) -> float:
    box = app.page.get_by_role("slider").locator("xpath=../..").bounding_box()  # the thumb
    assert box
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    app.page.mouse.move(x, y)
    app.page.mouse.down()
    app.page.mouse.move(x + pixels, y, steps=3)
    app.page.evaluate(STOPWATCH)
    app.page.mouse.up()
    redrawn = app.page.evaluate("window.timing")[1]
    app.settle()
    return redrawn


def computing(series: pd.Series, window: int) -> tuple[float, float]:
    """The time of `decompose`, and of that with the w-correlations, which the workbench shows too."""
    start = time.perf_counter()
    decomposition = ssa.decompose(series, window)
    decomposed = time.perf_counter()
    decomposition.wcorrelation()
    return 1000 * (decomposed - start), 1000 * (time.perf_counter() - start)


def row(app: App, bare: App, length: int, folder: Path) -> str:
    series = wind(length)
    series.rename_axis("time").to_csv(folder / f"wind{length}.csv")
    app.open().upload(folder / f"wind{length}.csv").go("Decompose")
    floors, clicks, slides, own = [], [], [], []
    # A move between two groups would leave their sum, and so the line, as it is.
    grouped = {number for text in app.groups().values() for number in parse_components(text)}
    for number in sorted(set(range(1, 51)) - grouped)[:21]:
        floors.append(timed_click(bare, bare.page.get_by_role("button", name="Redraw"))[1])
        clicks.append(timed_click(app, app.tile(number)))
    for _ in range(9):
        slides.append(timed_slide(app, -15))
        own.append(computing(series, int(app.page.get_by_label("Window L, exactly").input_value())))
    back = timed_click(app, app.page.get_by_role("button", name="Undo"))[1]
    floor, (painted, redrawn) = median(floors), np.median(clicks, axis=0)
    beyond = np.median(np.c_[slides] - own, axis=0) / floor
    return (
        f"| {length:,} | {floor:.0f} | {painted:.0f} | {redrawn:.0f} | {redrawn / floor:.2f} "
        f"| {median(slides):.0f} | {beyond[0]:.2f} | {beyond[1]:.2f} | {back:.0f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lengths", type=int, nargs="+", default=[500, 61_368, 1_000_000])
    lengths = parser.parse_args().lengths
    floor = ("-m", "streamlit", "run", str(Path(__file__).with_name("floor.py")), "--server.headless=true")
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder) as server,
        Server(folder, command=(*floor, "--server.address=localhost", "--server.port")) as bare_server,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        print("Median ms. Targets: click under 1.5 floors; slider less decomposition under 3 floors.\n")
        print(
            "| N | Floor | Tile painted | Click | in floors | Slider | less `decompose`, in floors "
            "| less w-correlations too | Back to the last L |"
        )
        print("|---:" * 9 + "|")
        for length in lengths:
            with own_window(browser, server.url) as app, own_window(browser, bare_server.url) as bare:
                bare.page.goto(bare.url)
                bare.page.locator(".js-line").wait_for()
                print(row(app, bare, length, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
