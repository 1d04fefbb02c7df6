"""Recording a simulated shot on the page and showing the next level, against `ignition test next` in the same run."""

import html
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import numpy as np

IGNITION = [sys.executable, "-m", "ignition"]
DESIGN = ["--design", "neyer", "--mu-min", "4", "--mu-max", "6", "--sigma-guess", "1", "--resolution", "0.01"]
SHOTS = 60
fetch = build_opener(ProxyHandler({})).open


def shot_form(page):
    form = page.partition('id="shot"')[2].partition("</form>")[0]
    return {key: html.unescape(value) for key, value in re.findall(r'"hidden" name="(\w+)" value="([^"]*)"', form)}


def time_command(log):
    start = time.perf_counter()
    subprocess.run([*IGNITION, "test", "next", log], check=True, capture_output=True)
    return time.perf_counter() - start


def time_test(address, log):
    """The seconds that each shot took, from its form to the next screen, and those of the command at every tenth."""
    on_page, by_command = [], []
    page = fetch(address).read().decode()
    for shot, threshold in enumerate(np.random.default_rng(0).normal(5, 1, SHOTS), 1):
        form = shot_form(page)
        form["outcome"] = "go" if float(form["shown"]) >= threshold else "no-go"
        start = time.perf_counter()
        page = fetch(address, urlencode(form).encode()).read().decode()
        on_page.append(time.perf_counter() - start)
        assert f"Shot {shot + 1}: test at" in page
        if shot % 10 == 0:
            by_command.append(time_command(log))
    return on_page, by_command


def main():
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "lot.csv")
        subprocess.run([*IGNITION, "test", "new", log, *DESIGN], check=True, capture_output=True)
        serve = [*IGNITION, "serve", folder, "--port", "0", "--no-browser"]
        with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as server:
            try:
                on_page, by_command = time_test(f"{server.stdout.readline().split()[-1]}bench/lot.csv", log)
            finally:
                server.terminate()
    print("| Shots | Page | `ignition test next` | Ratio |\n|---|---|---|---|")
    for name, page, command in [
        (f"1 to {SHOTS}", on_page, by_command),
        ("The last ten", on_page[-10:], by_command[-2:]),
    ]:
        print(f"| {name} | {median(page):.3f} s | {median(command):.2f} s | {median(page) / median(command):.2f} |")


if __name__ == "__main__":
    main()
