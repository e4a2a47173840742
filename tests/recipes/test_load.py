import json

import jsonschema
import pytest
import yaml

from bsato import InputError
from bsato.recipes.load import load, select
from bsato.recipes.schema import schema
from support import RECIPES

RECIPE = """version: 1
jobs:
  - name: café
    f: y^2+0.1*n^3+on*no
    vars: [y, n, on, no]
"""
LIST = "x^2+y^3\nx*y\n"


@pytest.fixture
def read(tmp_path):
    def read(content, name="jobs.yaml"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return load(str(tmp_path / name))

    return read


def questions(jobs):
    return [json.loads(job.normal_form) for job in jobs]


@pytest.mark.parametrize(
    "content",
    [
        RECIPE,
        *(RECIPE.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        RECIPE.replace("\n", "\r\n"),
        "# a comment\n\n" + RECIPE.replace("\n", "\n\n"),
        "My favourite surfaces\n" + RECIPE,
        RECIPE.replace("jobs", "Jobs").replace("f:", "F:").replace("vars", "VARS"),
        RECIPE.replace(",", ";"),
    ],
    ids=range(10),
)
def test_recipes_as_people_save_them(read, content):
    (job,) = read(content)
    assert job.name == "café"
    assert questions([job]) == [{"f": "1/10*n^3+y^2+on*no", "vars": ["y", "n", "on", "no"]}]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", LIST.encode("utf-16")),
        ("a.txt", "Plane curves\r\n\r\nx^2+y^3  # the cusp\r\nx*y"),
        ("a.txt", "x²+y³; x*y".encode("cp1252")),
        ("a.csv", "Name,F\na,x^2+y^3\nb,x*y\n"),
        ("a.csv", 'Plane curves\nname;f;vars\na;x^2+y^3;"x;y"\n\nb;x*y;x,y\n'.encode("utf-8-sig")),
    ],
    ids=range(5),
)
def test_lists_as_people_save_them(read, name, content):
    assert [question["f"] for question in questions(read(content, name))] == ["y^3+x^2", "x*y"]


@pytest.mark.parametrize(
    ("jobs", "message"),
    [
        ("- f: x\n  reducd: true", r"jobs.yaml:3: .*did you mean reduced"),
        ("- f: x\n- task: spectrun\n  f: x", r"jobs.yaml:3: .*did you mean spectrum"),
        ("- f: x\n  f: y", r"jobs.yaml:3: .*twice"),
        ("- {name: a, f: x}\n- {name: a, f: y}", r"jobs.yaml:3: .*twice"),
        ("- {f: x, expect: {root: 1}}", "did you mean roots"),
        ("- {f: x}\n- {f: 1/x}", "jobs.yaml:3:"),
        (
            "- {name: ab, task: localize, f: x}\n- {task: restrict, module: {job: abc}}",
            "no job abc; did you mean ab",
        ),
        (
            "- {name: a, task: restrict, module: {job: b}}\n- {name: b, task: restrict, module: {job: a}}",
            "cycle",
        ),
        ("- {f: x, transcript: /tmp}", "unknown"),
        ("- {f: !!python/name:os.system x}", "tag"),
        ("- {f: x^p, for: {p: 1..99999999}}", "limit"),
        ("- {f: x, for: {p: 1..999, q: 1..999}}", "limit"),
        ("- f: " + "[" * 200 + "]" * 200, "limit"),
        ("- &a0 [x, x]\n" + "".join(f"- &a{k + 1} [*a{k}, *a{k}]\n" for k in range(40)), "limit"),
        ("- f: [x", "not valid YAML"),
    ],
    ids=range(15),
)
def test_faults_are_named_with_their_line(read, jobs, message):
    with pytest.raises(InputError, match=message):
        read(f"jobs:\n{jobs}\n")


def test_a_file_past_the_limit(read):
    with pytest.raises(InputError, match="larger than the limit"):
        read(b"x\n" * 11_000_000, "a.txt")


def test_families(read):
    jobs = read(
        "jobs:\n- {name: r, f: x^p+y^q+x*y^(q-1), for: {p: 4..12, q: 4..12}, where: [p < q, 'gcd(p, q) = 1']}"
    )
    assert [job.name for job in jobs[:3]] == ["r[p=4,q=5]", "r[p=4,q=7]", "r[p=4,q=9]"]
    assert questions(jobs)[0]["f"] == "x*y^4+y^5+x^4"
    assert [job.name for job in select(jobs, ["*p=11*"])] == ["r[p=11,q=12]"]


def test_only_keeps_what_a_job_needs():
    jobs = select(load(str(RECIPES / "modules.yaml")), ["localized-cycle"])
    assert [job.name for job in jobs] == ["localized", "localized-cycle"]


def test_the_schema():
    validator = jsonschema.Draft7Validator(schema())
    validator.check_schema(schema())
    for path in RECIPES.rglob("*.yaml"):
        validator.validate(json.loads(json.dumps(yaml.safe_load(path.read_text()))))
    for job in ({"task": "spectrun"}, {"reducd": True}, {"task": "lct", "weights": [1]}):
        assert not validator.is_valid({"jobs": [job]})
