"""A known slip is planted in a port, and `locate` must name it."""

import json
import math
import sys

import pytest

import fanfold

DOUBLE = "IMPLICIT DOUBLE PRECISION (A-H,O-Z)"


@pytest.mark.parametrize(
    ("name", "old", "new", "label", "kind"),
    [
        ("truss.py", "own - 0.55", "own + 0.55", "20", "sign"),
        ("truss.py", "0.37 * load", "0.73 * load", "8", "constant"),
        ("truss.py", "2.96", "2.69", "1", "table entry"),
        ("truss.py", "*= 1.15", "*= float(np.float32(1.15))", "21", "single precision"),
        ("truss.py", "* rhs[col]", "* rhs[col + 1]", "43", "neighbouring element"),
        ("truss.py", "rhs[0], rhs[5])", "rhs[5], rhs[0])", "12", "swapped arguments"),
        ("truss.py", "(i + 1) // 2", "(i + 1) / 2", "9", "integer division"),
        ("truss.c", "col < size - 1", "col < size - 2", "30", "loop bound"),
        ("truss.c", "gap > 0.0 &&", "gap > 0.0 ||", "21", "branch"),
        ("spline.c", "static int count", "int count", "82", "lost state"),
    ],
)
def test_each_kind_of_slip(source, port, name, old, new, label, kind):
    found = fanfold.locate(
        source(name.partition(".")[0] + ".f"), command=port(name, old=old, new=new)
    )
    first = found["suspects"][0]
    assert (found["ok"], first["text"].split()[0], first["slip"]["kind"]) == (False, label, kind)
    assert new in first["port_text"]


def test_a_dropped_copy_is_named_though_it_computes_nothing(source, port):
    command = port("truss.c", old="rhs[best] = keep;", new=";")
    first = fanfold.locate(source("truss.f"), command=command)["suspects"][0]
    assert (first["text"], first["confidence"]) == ("40 B(M) = T", "confirmed")


def test_a_suspect_has_its_operands_both_values_and_both_stacks(source, port, cli):
    path = source(
        DOUBLE, "PRINT *, F(0.3D0)", "END", "FUNCTION F(X)", DOUBLE, "F = DSIN(X)/(X + 0.7D0*X)"
    )
    text = "import math\ndef f(t):\n    return math.sin(t) / t + 0.7 * t\nprint(f(0.3))\n"
    done = cli("locate", path, "--json", "--", *port("p.py", text=text))
    first = json.loads(done.stdout)["suspects"][0]
    assert (done.returncode, first["file"], first["line"]) == (1, "a.f", 6)
    assert (first["port_file"], first["port_line"]) == ("p.py", 3)
    assert first["operands"] == [{"name": "X", "value": "0.3"}]
    assert float(first["value"]) == pytest.approx(math.sin(0.3) / 0.51)
    assert float(first["port_value"]) == math.sin(0.3) / 0.3 + 0.7 * 0.3
    assert [(each["routine"], each["line"]) for each in first["stack"]] == [("F", 6), ("MAIN", 2)]
    assert [(e["function"], e["line"]) for e in first["port_stack"]] == [("f", 3), ("<module>", 4)]


def test_a_harmless_departure_does_not_hide_the_slip(source, port):
    path = source(
        DOUBLE, "A = 3.14159265358979D0*0.77D0", "B = DEXP(A) - A", "10C = B*A + B", "PRINT *, C"
    )
    text = "import math\na = 3.1415927 * 0.77\nb = math.exp(a) - a\nprint(b * (a - 1))\n"
    first = fanfold.locate(path, command=port("p.py", text=text))["suspects"][0]
    assert (first["line"], first["port_line"]) == (4, 4)


def test_a_basic_source(tmp_path, port):
    lines = "10 S=0:X=.37", "20 FOR I=1 TO 6", "30 GOSUB 70", "40 NEXT", "50 PRINT S", "60 END"
    (tmp_path / "a.bas").write_text("\n".join([*lines, "70 S=S*X+SQR(I+X)", "80 RETURN\n"]))
    text = "s = 0.0\nfor i in range(1, 7):\n    s = s * 0.37 + (i + 0.37) ** 0.5\nprint(s)\n"
    assert fanfold.locate(tmp_path / "a.bas", command=port("p.py", text=text))["ok"]
    wrong = port("p.py", text=text, old="i + 0", new="i - 0")
    first = fanfold.locate(tmp_path / "a.bas", command=wrong)["suspects"][0]
    assert (first["line"], first["port_line"]) == (7, 3)


def test_a_library_needs_no_driver(source, port):
    path = source("FUNCTION AREA(R, H)", "SIDE = 6.2832*R*H", "AREA = SIDE + 3.1416*R*R")
    command = port("p.py", text="r, h = 1.3, 2.9\nprint(6.2832 * r * h + 3.1416 * r * h)\n")
    first = fanfold.locate(path, command=command, call="AREA(1.3, 2.9)")["suspects"][0]
    assert (first["line"], first["slip"]["text"]) == (3, "H stands for R")


def test_a_log_serves_for_any_language(source, tmp_path):
    loop = "DO 20 I = 1, 5", "A = X*X + 0.3D0", "10B = DSQRT(A) - X/I", "20X = A*B"
    path, x, rows = source(DOUBLE, "X = 0.7D0", *loop, "PRINT *, X"), 0.7, []
    for i in range(1, 6):
        a = x * x + 0.3
        x = a * (b := math.sqrt(a) + x / i)
        rows.append(f"step {i}: a={a:.8e} b={b:.8e} x={x:.8e}\n")
    (tmp_path / "log.txt").write_text("".join(rows))
    found = fanfold.locate(path, log=tmp_path / "log.txt")
    first = found["suspects"][0]
    assert (found["traced"], first["line"], first["slip"]["kind"]) == ("log", 5, "sign")
    assert first["port_line"] == 1
    assert fanfold.locate(path, command=["cat", tmp_path / "log.txt"])["suspects"][0]["line"] == 5


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "give the port's command after --"),
        (("python", "p.py"), "then -- and the port's command"),
        (("--", "./absent"), "./absent: no such program"),
        (("--", "./a.f"), "./a.f: is not executable"),
        (("--log", "absent.txt"), "absent.txt"),
        (("--timeout", "0", "--", "true"), "above 0"),
        (("--", "true"), "computed and printed no number"),
        (("--", sys.executable, "absent.py"), "can't open file"),
    ],
)
def test_bad_usage(source, cli, arguments, cause):
    done = cli("locate", source("PRINT *, 1.5"), *arguments)
    assert done.returncode == 2 and cause in done.stderr


def test_an_expression_of_arrays_is_shown_without_the_compilers_own_names(tmp_path, port):
    (source := tmp_path / "a.f90").write_text(
        "real(8) :: a(4) = [1.31d0, 2.77d0, 0.59d0, 4.13d0]\n"
        "a(2:4) = a(2:4) + 0.23d0*a(1:3)\nprint *, sum(a), a(4)\nend\n"
    )
    text = "import numpy as np\na = np.array([1.31, 2.77, 0.59, 4.13])\n"
    text += "a[1:] = a[1:] - 0.23 * a[:3]\nprint(a.sum(), a[3])\n"
    found = fanfold.locate(source, command=port("a.py", text=text))
    first = found["suspects"][0]
    assert (first["line"], first["port_line"], first["slip"]["kind"]) == (2, 3, "sign")
    assert found["differences"][0]["name"] == "VALUE"
    assert "TEMP" not in json.dumps(found)
    assert "at_" not in first["slip"]["text"]
