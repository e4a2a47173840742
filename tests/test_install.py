"""The wheel, a git URL and the image each give a working bsato."""

import os
import subprocess
import sys

import pytest

from support import RECIPES, ROOT, cli, lines


def run(*command, **more):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **more)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def wheel(folder):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


def test_the_wheel_holds_every_source_file(tmp_path):
    listing = run(sys.executable, "-m", "zipfile", "-l", wheel(tmp_path))
    files = [
        p for top in ("orchestrator", "backends") for p in (ROOT / top).rglob("*.*") if p.suffix != ".pyc"
    ]
    assert [p for p in files if "/".join(p.relative_to(ROOT).parts[1:]) not in listing] == []


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_a_new_environment(source, tmp_path):
    run(sys.executable, "-m", "venv", tmp_path / "new")
    target = wheel(tmp_path) if source == "wheel" else f"git+{ROOT.as_uri()}"
    run(tmp_path / "new/bin/pip", "install", "--no-compile", target)
    (record,) = lines(
        run(tmp_path / "new/bin/bsato", "bfunction", "x^2-y^2*z", "--json", cwd=tmp_path, env={})
    )
    assert record["roots"] == {"-1": 2, "-3/2": 1}


@pytest.mark.slow
def test_the_image_gives_the_hosts_results(tmp_path):
    """CONTAINER, BASE, BUILD_FLAGS and RUN_FLAGS come from the environment, as for `make image`."""
    run("make", "image", "IMAGE=bsato-test", cwd=ROOT)
    (tmp_path / "a.yaml").write_text((RECIPES / "invariants.yaml").read_text())
    more = {"cwd": tmp_path, "env": os.environ | {"IMAGE": "bsato-test"}, "input": ""}
    assert [r["status"] for r in lines(run(ROOT / "docker/run.sh", "doctor", "--json", **more))] == [
        "ok",
        "ok",
    ]
    run(ROOT / "docker/run.sh", "run", "a.yaml", "--output", "out.jsonl", **more)
    assert (tmp_path / "out.jsonl").stat().st_uid == os.getuid()
    varying = dict.fromkeys(["seconds", "provenance", "method", "certainty"])
    inside, outside = (
        lines((tmp_path / "out.jsonl").read_text()),
        lines(cli("run", tmp_path / "a.yaml", "--json").stdout),
    )
    assert [record | varying for record in inside] == [record | varying for record in outside]
