"""What `ttspin formulas` writes, read by SymPy and FORM, against the proven coefficients."""

import re
import subprocess

import mpmath
import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

DIGITS = 40
VELOCITIES = ["0.07", "0.6", "0.993"]


def run(*words):
    return subprocess.run(["ttspin", *words], capture_output=True, text=True, check=True).stdout


def formulas(program, method):
    return run("formulas", "--format", program, "--method", method)


def proven(v, kind, method):
    options = ["--order", "lo"] if kind == "born" else ["--method", method]
    lines = run("coefficients", "--v", v, "--digits", "50", "--format", "csv", *options)
    return dict(re.findall(r"^(.._...),([^,\n]*)", lines, re.M))


def require_agreement(value_of, v, method):
    for kind in ("born", "nlo"):
        expected = proven(v, kind, method)
        assert len(expected) == 70
        for name, text in expected.items():
            error = abs(value_of(kind, name) - mpmath.mpf(text))
            assert error <= abs(mpmath.mpf(text)) / 10**DIGITS, (kind, name, v)


@pytest.fixture(autouse=True)
def guard_digits():
    with mpmath.workdps(2 * DIGITS):
        yield


def number(expression, values):
    """Complex, so that an imaginary part would show."""
    if expression.is_Symbol:
        return values[expression.name]
    if expression.is_Atom:
        return mpmath.mpf(expression.evalf(mpmath.mp.dps))
    if expression not in values:
        functions = {
            "Add": lambda *x: mpmath.fsum(x),
            "Mul": lambda *x: mpmath.fprod(x),
            "Pow": mpmath.power,
            "log": mpmath.log,
            "ln": mpmath.log,
            "re": mpmath.re,
            "polylog": lambda order, x: mpmath.polylog(int(order), x),
            "PolyLog": lambda order, x: mpmath.polylog(int(order), x),
            "Li2": lambda x: mpmath.polylog(2, x),
        }
        arguments = [number(argument, values) for argument in expression.args]
        values[expression] = functions[type(expression).__name__](*arguments)
    return values[expression]


def require_definitions(definitions, method):
    for v in VELOCITIES:
        values = {"v": mpmath.mpf(v), "pi": +mpmath.pi}
        values["s"] = mpmath.sqrt(1 - values["v"] ** 2)
        for name, expression in definitions:
            values[name] = number(expression, values)
        require_agreement(lambda kind, name: values[kind + name.replace("_", "")], v, method)


@pytest.mark.parametrize("method", ["closed", "printed"])
def test_sympy(method):
    module = {}
    exec(formulas("sympy", method), module)
    for v in VELOCITIES:
        values = {"v": mpmath.mpf(v)}
        require_agreement(lambda kind, name: number(module[kind][name], values), v, method)
    own = module["nlo"]["tt_12U"].subs(module["v"], sympy.Rational(3, 5)).evalf(DIGITS + 5)
    assert own.is_real
    assert abs(mpmath.mpf(own) / mpmath.mpf(proven("0.6", "nlo", method)["tt_12U"]) - 1) < 1e-40


def test_mathematica():
    statements = re.findall(r"^(\w+) = (.*);$", formulas("mathematica", "closed"), re.M)
    require_definitions([(name, parse_mathematica(text)) for name, text in statements], "closed")


def test_form(tmp_path):
    (tmp_path / "ttspin.frm").write_text(formulas("form", "closed"))
    printed = subprocess.check_output(["form", "-q", "ttspin.frm"], cwd=tmp_path, text=True)
    results = re.findall(r"^   (\w+) =([^;]*);", printed, re.M)
    joined = [(name, re.sub(r"[\s\\]", "", text)) for name, text in results]
    require_definitions([(name, sympy.sympify(text)) for name, text in joined], "closed")


def test_equations_are_named():
    lines = formulas("sympy", "closed").splitlines()
    before = {line.split(" = ")[0]: lines[i - 1] for i, line in enumerate(lines)}
    for name, equation in {"tt_12U": "B5", "nn_12U": "B20", "ll_44F": "B40"}.items():
        assert before[f'nlo["{name}"]'] == f"# Eq. ({equation})"
