"""A contributor's tasks: `nox -s lint`, `test`, `coverage`, `oldest` and `bench`.

All but `oldest` run in the environment that nox is installed in.
"""

import sys
import tempfile
from pathlib import Path

import nox

nox.options.default_venv_backend = "none"
nox.options.sessions = ["lint", "test"]

TOOLS = Path(sys.executable).parent


@nox.session
def lint(session: nox.Session) -> None:
    """Check the style, the types and the layers."""
    session.run(TOOLS / "ruff", "check", ".")
    session.run(TOOLS / "ruff", "format", "--check", ".")
    session.run(TOOLS / "mypy")
    session.run(TOOLS / "lint-imports")


@nox.session
def test(session: nox.Session) -> None:
    """Run the tests on every core."""
    session.run(sys.executable, "-m", "pytest", "--numprocesses=auto", *session.posargs)


@nox.session
def coverage(session: nox.Session) -> None:
    """Run the tests and print their branch coverage, which takes twice as long."""
    session.run(sys.executable, "-m", "pytest", "--numprocesses=auto", "--cov", *session.posargs)


@nox.session
def oldest(session: nox.Session) -> None:
    """Run the tests of the command line, formats and questions at the lowest declared versions."""
    with tempfile.TemporaryDirectory() as folder:
        python = Path(folder, "bin", "python")
        install = TOOLS / "uv", "pip", "install", "--quiet", "--python", python
        session.run(TOOLS / "uv", "venv", "--quiet", "--python", sys.executable, folder)
        session.run(*install, "--resolution=lowest-direct", "--editable", ".")
        session.run(
            *install, "hypothesis", "odfpy", "openpyxl", "pandas", "pytest", "pytest-xdist", "xlwt"
        )
        tests = "tests/cli", "tests/formats", "tests/questions"
        session.run(
            python,
            "-m",
            "pytest",
            "--numprocesses=auto",
            *tests,
            env={
                "NUMBA_CACHE_DIR": folder,
                "PROBGRAPH_TEST_EVERYTHING": None,
                "PROBGRAPH_TEST_POSTGRES": None,
            },
        )


@nox.session
def bench(session: nox.Session) -> None:
    """Run the benchmarks named after `--`, or all of them."""
    files = sorted(Path("benchmarks").glob("*.py"))
    every = [file.stem for file in files if '"__main__"' in file.read_text()]
    for name in session.posargs or every:
        session.run(sys.executable, "-m", f"benchmarks.{name}")
