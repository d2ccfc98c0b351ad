"""Runs the manual's commands and snippets against an installed ttspin, which pkg-config must find.

A block without a language that directly follows commands is their output: each of its lines must
be printed, except "…". The files and variables that the manual leaves to its reader are in given/.
"""

import os
import re
import runpy
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
GIVEN = Path(__file__).parent / "given"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These build or install, or take minutes. Other steps of .ci/run do the same.
LEFT_OUT = re.compile(r"cmake|cpack|build-|tools/|\./run (test|bench|verify --(tables|v ))")
MAY_FAIL = re.compile(r"\./run (check|events|verify --method printed)")
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(?:\n```\n(.*?)^```\n)?", re.M | re.S)


def blocks(page, language):
    return [(text, out) for kind, text, out in BLOCK.findall(page.read_text()) if kind == language]


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def package(*options):
    return subprocess.check_output(["pkg-config", *options, "ttspin"], text=True).split()


@pytest.fixture(scope="session")
def toy_events(tmp_path_factory):
    names = runpy.run_path(GIVEN / "given_events.py")
    path = tmp_path_factory.mktemp("events") / "sample.lhe.gz"
    names["write"](path)
    return names, path


@pytest.fixture(autouse=True)
def readers_folder(tmp_path, monkeypatch, toy_events):
    shutil.copy(toy_events[1], tmp_path / "unweighted_events.lhe.gz")
    shutil.copytree(GIVEN, tmp_path, dirs_exist_ok=True)
    shutil.copy(ROOT / "precision_tests/data/param_card.dat", tmp_path / "card.dat")
    for name in ("examples", "precision_tests"):
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / "run").symlink_to(shutil.which("ttspin"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")


@pages_with("sh")
def test_commands(page):
    for text, expected in blocks(page, "sh"):
        printed = ""
        for command in re.split(r"(?<![|\\])\n", text.strip()):
            if LEFT_OUT.search(command):
                continue
            done = subprocess.run(
                ["bash", "-o", "pipefail", "-c", command], capture_output=True, text=True
            )
            allowed = (0, 1) if MAY_FAIL.search(command) else (0,)
            assert done.returncode in allowed, f"{command}\n{done.stderr}"
            printed += done.stdout
        for line in expected.splitlines() if printed else []:
            assert line.strip("…") in printed, printed


@pages_with("python")
def test_python(page, toy_events):
    names = toy_events[0] | runpy.run_path("given.py")
    for text, _ in blocks(page, "python"):
        exec(text, names)


@pytest.mark.parametrize(
    "language, compiler, scope",
    [
        ("cpp", ["g++", "-std=gnu++20"], "{{\n{}}}\n"),
        ("c", ["gcc"], "{{\n{}}}\n"),
        ("fortran", ["gfortran"], "block\n{}call require_success()\nend block\n"),
    ],
)
def test_compiled_snippets(language, compiler, scope):
    snippets = [text for page in PAGES for text, _ in blocks(page, language)]
    # What specialises a template is a declaration, and goes beside the includes.
    outside = [text for text in snippets if text.startswith("template")]
    inside = "".join(scope.format(text) for text in snippets if text not in outside)
    includes = re.compile(r"^#include .*\n", re.M)
    source = Path("snippets." + {"fortran": "f90"}.get(language, language))
    program = Path(f"given.{language}.in").read_text().replace("DECLARATIONS", "".join(outside))
    program = program.replace("SNIPPETS", includes.sub("", inside))
    source.write_text("".join(includes.findall(inside)) + program)
    module = package("--variable=fortran_source") if language == "fortran" else []
    flags = [*package("--cflags", "--libs"), "-lqd"]
    subprocess.run([*compiler, *module, source, *flags, "-o", "snippets"], check=True)
    subprocess.run([os.path.abspath("snippets")], check=True)


def test_links_and_headers_exist():
    for page in PAGES:
        text = BLOCK.sub("", page.read_text())
        for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", text):
            linked = page.parent / target if target else page
            assert linked.exists(), f"{page.name}: {target}"
            if anchor:
                titles = re.findall(r"^#+ (.*)", linked.read_text(), re.M)
                anchors = [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]
                assert anchor in anchors, f"{page.name}: {target}#{anchor}"
        for header in re.findall(r"`(\w+/[\w/]+\.hpp)`", text):
            places = [folder / header for folder in (ROOT / "include/ttspin", ROOT / "src", ROOT)]
            # A header that has moved leaves one of four lines.
            assert any(p.exists() and p.read_text().count("\n") > 4 for p in places), header
