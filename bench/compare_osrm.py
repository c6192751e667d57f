#!/usr/bin/env python3
"""Measures Aqala's routing and ranking beside OSRM (MLD, stock car profile) on Milan, in one run.

Needs cargo, Python 3.12 or later (on the PATH or under pyenv), and AQALA_DATA naming the folder that holds
osm/milan.osm.pbf. OSRM is installed into target/bench/venv. Exits with 1 if a target is missed.
"""

from __future__ import annotations

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / "target" / "bench" / "venv"
OSRM_PACKAGE = "osrm-bindings==26.10.0"
BENCHES = ["routing", "ranking"]
# Each timing is the least of this many, as in the Rust benchmarks.
REPEATS = 3
# Written on the way to a profile, but not read when it is served.
INTERMEDIATE = {".ebg", ".enw", ".cnbg", ".cnbg_to_ebg", ".restrictions", ".turn_penalties_index"}

Figures = dict[str, Any]


def recent_python() -> str:
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    on_path = [shutil.which(f"python3.{minor}") for minor in range(12, 20)]
    for python in [sys.executable, *filter(None, on_path), *map(str, sorted(pyenv.glob("versions/*/bin/python3")))]:
        probe = [python, "-c", "import sys; sys.exit(sys.version_info < (3, 12))"]
        if subprocess.run(probe, capture_output=True, check=False).returncode == 0:
            return python
    sys.exit("OSRM's bindings need Python 3.12 or later; none is on the PATH or under pyenv")


def enter_venv() -> None:
    if Path(sys.prefix).resolve() == VENV.resolve():
        return
    python = str(VENV / "bin" / "python")
    if not Path(python).exists():
        subprocess.run([recent_python(), "-m", "venv", str(VENV)], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", OSRM_PACKAGE], check=True)
    os.execv(python, [python, __file__])


def measure_aqala() -> Figures:
    figures: Figures = {}
    for name in BENCHES:
        if (ROOT / "core" / "benches" / f"{name}.rs").exists():
            command = ["cargo", "bench", "--quiet", "-p", "aqala-core", "--bench", name, "--", "--json"]
            output = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
            figures = json.loads(output.splitlines()[-1]) | figures
    return figures


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1e3


def measure_osrm(extract: Path, pairs: list[list[dict[str, float]]], folder: Path) -> Figures:
    import osrm

    package, base = Path(osrm.__file__).parent, folder / "map.osrm"

    def tool(name: str, *arguments: Path | str) -> None:
        subprocess.run([package / "bin" / f"osrm-{name}", "--verbosity", "ERROR", *arguments], check=True)

    source = shutil.copyfile(extract, folder / "map.osm.pbf")
    tool("extract", "--profile", package / "share" / "profiles" / "car.lua", source)
    tool("partition", base)
    customise_ms = min(milliseconds(partial(tool, "customize", base)) for _ in range(REPEATS))
    for file in list(folder.glob("map.osrm.*")):
        if file.suffix in INTERMEDIATE:
            file.unlink()
    engine = osrm.OSRM(storage_config=str(base), algorithm="MLD", use_shared_memory=False)

    def route(parameters: object) -> None:
        try:
            engine.Route(parameters)
        except RuntimeError as error:
            if "NoRoute" not in str(error):
                raise

    ends = [[(end["lon"], end["lat"]) for end in pair] for pair in pairs]
    # No steps and an encoded line: less than Aqala is timed for.
    queries = [osrm.RouteParameters(coordinates=pair, overview="full", generate_hints=False) for pair in ends]
    rounds = [[milliseconds(partial(route, query)) for query in queries] for _ in range(REPEATS)]
    times = [min(repeats) for repeats in zip(*rounds)]
    places = [ends[0][0], *(pair[1] for pair in ends)]
    table = osrm.TableParameters(coordinates=places, sources=[0], destinations=list(range(1, len(places))))
    return {
        "route_ms": statistics.median(times),
        "route_mean_ms": statistics.mean(times),
        "customise_ms": customise_ms,
        "table_ms": min(milliseconds(partial(engine.Table, table)) for _ in range(REPEATS)),
        "profile_mb": sum(file.stat().st_size for file in folder.glob("map.osrm.*")) / 1e6,
    }


def report(ours: Figures, theirs: Figures) -> bool:
    """Prints each figure beside OSRM's, and returns whether every target was met."""
    rows = [
        ("Car route, median (ms)", ours["car_route_ms"], theirs["route_ms"], 1 / 2),
        ("Car route, mean (ms)", ours["car_route_mean_ms"], theirs["route_mean_ms"], 1 / 2),
        ("New hazard to route / customise (ms)", ours["hazard_ms"], theirs["customise_ms"], 1 / 10),
        ("Top 20 requests / 1x1,000 table (ms)", ours.get("top20_ms"), theirs["table_ms"], 1 / 50),
        ("Pack / one profile (MB)", ours["pack_mb"], theirs["profile_mb"], 1 / 4),
        ("Memory to open and route / 60 (MB)", ours["memory_mb"], 60.0, 1.0),
    ]
    print(f"{'':40}{'Aqala':>9}{'OSRM':>9}{'ratio':>8}{'target':>8}")
    all_met = True
    for name, figure, reference, target in rows:
        if figure is None:
            print(f"{name:40}{'':9}{reference:9.2f}  not measured")
            continue
        ratio = figure / reference
        all_met &= ratio <= target
        verdict = "met" if ratio <= target else "MISSED"
        print(f"{name:40}{figure:9.2f}{reference:9.2f}{ratio:8.3f}{target:8.3f}  {verdict}")
    print()
    for name, value in ours.items():
        if isinstance(value, (int, float)):
            print(f"{name:40}{value:9.2f}")
    return all_met


def main() -> int:
    extract = Path(os.environ.get("AQALA_DATA", "")) / "osm" / "milan.osm.pbf"
    if not extract.is_file():
        sys.exit("set AQALA_DATA to the folder that holds osm/milan.osm.pbf")
    enter_venv()
    ours = measure_aqala()
    with tempfile.TemporaryDirectory() as folder:
        theirs = measure_osrm(extract, ours["pairs"], Path(folder))
    return 0 if report(ours, theirs) else 1


if __name__ == "__main__":
    sys.exit(main())
