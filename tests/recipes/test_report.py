import csv
import json
import re
import shutil
import subprocess
from html import unescape

import pytest

from support import ENDLESS, cli

NAMES = ["<script>document.title='run'</script>", "=1+1", r"\input{x}", "job 10", "job 9"]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    jobs = [
        {"f": "x^2+y^3", "note": "<b>&"},
        {"task": "localize", "f": "x*y"},
        {"task": "spectrum", "f": "x^3+y^4"},
        {"f": ENDLESS, "timeout": 0.1},
        {"f": "x^2", "bound": "resolution: 2"},
    ]
    (folder / "a.yaml").write_text(json.dumps({"jobs": [job | {"name": n} for job, n in zip(jobs, NAMES)]}))
    cli("run", folder / "a.yaml", "--no-cache", "--output", folder / "out.jsonl")
    return folder / "out.jsonl"


def test_csv(results):
    rows = list(csv.DictReader(cli("report", results, "--format", "csv").stdout.splitlines()))
    assert [row["name"] for row in rows] == [NAMES[0], "'=1+1", *NAMES[2:]]
    assert rows[0]["result"] == "b(s) = (s+5/6)*(s+1)*(s+7/6)" and rows[3]["status"] == "timeout"


def test_latex(results, tmp_path):
    cli("report", results, "--output", tmp_path / "a.tex")
    text = (tmp_path / "a.tex").read_text()
    assert r"\input" not in text and r"\textbackslash{}input\{x\}" in text and r"(s+\tfrac{5}{6})" in text


def test_the_page_is_self_contained(results):
    page = cli("report", results).stdout
    assert page.count("<script>") == 1 and "<b>" not in page
    assert "<mfrac>" in page and "<svg" in page and "Provenance" in page
    assert not re.search(r"src=|href=|url\(", page)


def test_a_report_never_replaces_its_results(results):
    before = results.read_text()
    assert cli("report", results, "--output", results).returncode == 2 and results.read_text() == before


@pytest.mark.slow
def test_in_chromium_names_stay_text_and_rows_sort(results, tmp_path):
    assert shutil.which("chromium"), "needs `apt install chromium`"
    cli("report", results, "--output", tmp_path / "report.html")
    (tmp_path / "probe.html").write_text("""<iframe src="report.html" onload="
        const page = this.contentDocument;
        page.querySelector('th button').click();
        const names = [...page.querySelectorAll('tbody tr')].map(row => row.cells[0].firstChild.textContent);
        document.body.textContent = JSON.stringify([page.title, names]);"></iframe>""")
    flags = [
        "--headless",
        "--no-sandbox",
        "--allow-file-access-from-files",
        "--disable-background-networking",
    ]
    command = [
        "chromium",
        *flags,
        f"--user-data-dir={tmp_path}/profile",
        "--dump-dom",
        tmp_path / "probe.html",
    ]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    title, names = json.loads(unescape(re.search("<body>(.*)</body>", dom)[1]))
    assert (
        title == "Results of bsato" and sorted(names) == sorted(NAMES) and names[-2:] == ["job 9", "job 10"]
    )
