"""Keep docs/performance.md current. Each suite's table stands between two markers there."""

import re
from pathlib import Path

from benchmarks.compare import ratios, summary

PAGE = Path(__file__).parent.parent / "docs" / "performance.md"
WORDS = {"refused": "n/a", "failed": "failed", "DISAGREES": "DISAGREES"}


def _time(cell):
    if not cell:
        return ""
    if cell["status"] != "ok":
        return WORDS.get(cell["status"]) or f"over {cell['seconds']:g}"
    return f"{cell['seconds']:.2f}" + "*" * (cell.get("certainty") == "probable")


def tabulated(table, suite):
    """Return a suite's rows, and the sentence that sums them up."""
    columns = list(dict.fromkeys(column for cells in table.values() for column in cells))
    first = next(iter(suite.variants))
    found = ratios(table, suite.variants, first)
    peers = [column for column in columns if column not in suite.variants]
    merged = len(peers) > 3  # then each case has a command of its own
    rows = [["Case", *suite.variants, "MB", *(["Best peer"] if merged else peers)]]
    rows[0] += ["Peer's MB", "Ratio"] * bool(peers)
    for name, cells in table.items():
        ran = [cells[peer] for peer in peers if cells.get(peer, {}).get("status") in ("ok", "capped")]
        best = min(ran, key=lambda cell: cell["seconds"], default=None)
        row = [f"`{name}`" if "^" in name or "*" in name else name]
        row += [*(_time(cells[column]) for column in suite.variants), cells[first]["megabytes"]]
        row += [_time(best)] if merged else [_time(cells.get(peer)) for peer in peers]
        rows.append(row + ([best["megabytes"], f"{found[name]:.1f}"] if best else ["", ""] * bool(peers)))
    if suite.published:
        rows = [[*row, suite.published.get(name, "not given")] for row, name in zip(rows, ["", *table])]
        rows[0][-1] = "The paper"
    sentences = [
        f"`{column}`: geometric mean **{ratio['mean']:.1f}**, least {ratio['least']:.1f}."
        for column, ratio in summary(table, suite.variants).items()
    ]
    return rows, " ".join(sentences)


def markdown(rows, sentence):
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:])]
    if len(rows) > 16:
        lines = ["<details><summary>Each case</summary>", "", *lines, "", "</details>"]
    return "\n".join([sentence, "", *lines]).strip()


def rewrite(name, text):
    block = rf"(<!-- {name} -->\n).*?(<!-- end -->)"
    PAGE.write_text(re.sub(block, lambda m: f"{m[1]}\n{text}\n\n{m[2]}", PAGE.read_text(), flags=re.DOTALL))


def plot(table):
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 4.4), layout="constrained")
    axes, names = figure.subplots(), list(table)[::-1]
    for column, marker in zip(next(iter(table.values())), "osv^D"):
        cells = {i: table[name][column] for i, name in enumerate(names)}
        points = {i: cell["seconds"] for i, cell in cells.items() if cell["status"] == "ok"}
        axes.plot(list(points.values()), list(points), marker, label=column, alpha=0.8)
    axes.set(xscale="log", xlabel="seconds, whole process; finished runs only")
    axes.set_yticks(range(len(names)), names)
    axes.grid(alpha=0.25)
    figure.legend(loc="outside upper center", ncols=5, frameon=False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "bsato"}):
        figure.savefig(PAGE.with_suffix(".svg"), metadata={"Date": None})
