"""Terms, layouts and schedules as a person types them."""

import numpy as np
import pytest
import reference as ref
from saving import assert_objective

import paritylab as pl

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def saved(tmp_path):
    def save(text, name="typed.terms"):
        (tmp_path / name).write_text(text.replace("|", "\n") + "\n", "utf-8")
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    "text",
    [
        "a*b*c 1|b*c -0.5|a -0.25",
        "a * b * c 1|b · c -0.5|a -0.25",
        "a b c: 1|b c: -0.5|a: -0.25",
        "a b c : 1|b c : - 0.5|a:-0.25",
        "a b c = 1|b c = -0.5|a=-0.25",
        "a b c -> 1|b c -> -0.5|a -> -0.25",
        "a b c 1|b c - 0.5|a −0.25",
        "a b c + 1|b c - 0.5|a - 0.25",
        "term,value|a*b*c,1|b*c,-0.5|a,-0.25",
        "a*b*c;1|b*c;-0,5|a;-0,25",
        "(a, b, c) 1|(b, c) -0.5|(a,) -0.25",
        "('a', 'b', 'c'): 1,|('b', 'c'): -0.5,|('a',): -0.25,",
        "a b c 1;|b c -1/2;|a -1/4;",
        "minimize a*b*c - b*c/2 - a/4",
        "1.0 a b c|-0.5 b c|-0.25 a",
        "1*a*b*c|- 0.5 * b * c|-0.25a",
        "a*b*c - 0.5*b*c - a/4",
        "H = a b c - 1/2 b c -|  2.5e-1 a",
        "# mine|a*b*c + -0.5*b*c|- 0.25*a + 0",
    ],
)
def test_plain_spellings_of_one_problem(saved, text):
    problem = pl.read_problem(saved(text))
    assert problem.labels == ("a", "b", "c")
    assert_objective(problem, lambda v: v["a"] * v["b"] * v["c"] - v["b"] * v["c"] / 2 - v["a"] / 4)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("(0, 1, 2) 1|(1,) -2", (0, 1, 2)),
        ("0*1*2: 1|1: -2", (0, 1, 2)),
        ("[0, 1, 2, 1]|[1, -2]", (0, 1, 2)),
        ("s[0,0]*s[0,1]*s[1,1] 1|s[0,1] -2", ("s[0,0]", "s[0,1]", "s[1,1]")),
        ("s(0) s(1) s(2) 1|s(1) -2", ("s(0)", "s(1)", "s(2)")),
        ("a a' a'' 1|a' -2", ("a", "a'", "a''")),
        ("Saint-Denis q-1 x.y 1|q-1 -2", ("Saint-Denis", "q-1", "x.y")),
    ],
)
def test_numbers_and_unusual_names(saved, text, labels):
    problem = pl.read_problem(saved(text))
    assert (problem.labels, problem.terms) == (labels, {(1,): -2, (0, 1, 2): 1})


@pytest.mark.parametrize("text", ["max: a*b - 2*a", "Maximise a*b - 2*a", "maximize|a b 1|a -2"])
def test_a_stated_direction_is_followed(saved, text):
    assert pl.solve(pl.read_problem(saved(text))).objective == 3


def test_a_power_follows_the_vartype(saved):
    path = saved("a**2 + 2*a*b^3")
    assert_objective(pl.read_problem(path, vartype="spin"), lambda v: 1 + 2 * v["a"] * v["b"])
    assert_objective(pl.read_problem(path, vartype="binary"), lambda v: v["a"] * (1 + 2 * v["b"]))


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ("a b 1|2*(a + b)", "t.terms", "line 2"),
        ("2*(a + b)", "t.terms", "line 1.*brackets"),
        ("a*b +", "t.terms", "line 1.*nothing follows"),
        ("a*b - 0.5", "t.terms", "line 1.*coefficient or a constant"),
        ("a b 1|a + b 2", "t.terms", "line 2"),
        ("a b 1|0.5 a b", "t.terms", "line 2"),
        ("0.5 a b|a b 1", "t.terms", "line 1"),
        ("a b|2*a*c", "t.terms", "line 1.*title or a term"),
        ("a^2 + b", "t.terms", "line 1.*--vartype"),
        ("0.5 1 2", "t.terms", "line 1.*coefficient comes last"),
        ("a b (-0.5)|b c 1", "t.terms", "line 1"),
        ("a / b 1", "t.terms", "line 1.*'/'"),
        ("a b 1|a - 2", "t.coo", "line 2.*'-'"),
        ("q0: a & b|q1: a", "t.layout", "line 1.*'&'"),
    ],
)
def test_what_is_unclear_is_refused_with_its_line(saved, text, name, cause):
    with pytest.raises(pl.InputError, match=cause):
        (pl.read_layout if "layout" in name else pl.read_problem)(saved(text, name))


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ("IZZ 1|ZZI 1", "t.terms", "line 1.*'IZZ'.*--format pauli"),
        ("Z0 Z1 1|X0 1", "t.terms", "line 2.*'X0'"),
        ("a 1|a-b 1", "t.terms", "line 2.*'a-b'"),
        ("a 1|b 1|ab 1", "t.terms", "line 3.*'ab'"),
        ("b 1|-a b 1", "t.terms", "line 2.*'-a'"),
        ("a 1|2a b 1", "t.terms", "line 2.*'2a'"),
        ("1-2 1", "t.terms", "line 1.*'1-2'"),
        ("a b 1|offset 3", "t.terms", "line 2.*the constant"),
        ("J a b 1|h a 2", "t.terms", "line 1.*h and J"),
        ("s0s1 1", "t.terms", "line 1.*'s0s1'"),
        ("3 3|1 2 3 1|2 3 -0.5|1 -0.25", "t.terms", "line 1.*sizes"),
        ("2*x0*x1 - x0", "t.terms", "--vartype"),
        ("My problem|2*a*b - a", "t.terms", "line 1.*title"),
        ("a*b c 1", "t.coo", r"line 1.*'a\*b'"),
        ("a: b|b c", "t.edgelist", "line 1.*'a:'"),
        ("q0 a b|q1 a c|q2 b c", "t.layout", "line 1.*no checks.*q0.*colon"),
        ("q0: a b|q1: b c", "t.layout", "line 1.*no checks"),
    ],
)
def test_what_is_doubtful_gets_a_warning_with_its_line(saved, text, name, cause):
    with pytest.warns(UserWarning, match=cause):
        (pl.read_layout if "layout" in name else pl.read_problem)(saved(text, name))


def test_a_colon_before_a_value_is_no_part_of_a_name(saved):
    problem = pl.read_problem(saved("a b: 1|b c = -2", "t.coo"))
    assert (problem.labels, problem.terms) == (("a", "b", "c"), {(0, 1): 1, (1, 2): -2})


@pytest.mark.parametrize(
    "text",
    [
        "p: a*b|q: a * c|r: - b*c|check p*q*r",
        "p = a b|q = a c|r = - b c",
        "p -> (a, b)|q -> (a, c)|r -> - (b, c)",
    ],
)
def test_plain_spellings_of_one_layout(saved, text):
    layout = pl.read_layout(saved(text, "t.layout"))
    assert (layout.labels, layout.variables) == (tuple("pqr"), tuple("abc"))
    Z = ref.states(3)
    assert np.array_equal(layout.encode(Z), pl.encode(Z) * [1, 1, -1])


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("time,problem,driver|0,0,2|1,3,0", None),
        ("Transverse field (GHz),Cost (GHz),t|2,0,0|0,3,1", None),
        ("s,time,A,B|0,0,2,0|1,20,0,3", None),
        ("s,A,B|0,2,0|1,-1e-9,3", None),
        ("0 2 0 0|1 0 3 1", "s,A,B,-"),
        ("x,y,z|0,0,2|1,3,0", ["S", "b", "a"]),
    ],
)
def test_plain_spellings_of_one_schedule(saved, text, columns):
    schedule = pl.Schedule.read(saved(text, "s.csv"), columns=columns)
    assert np.array_equal([schedule.A, schedule.B, schedule.C], [[2, 0], [0, 3], [0, 3]])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x,y,z|0,0,2|1,3,0", "line 1.*x, y, z"),
        ("time,problem,other|0,2,0|1,0,3", "line 1.*time, problem, other"),
        ("s,A,B|0,2,0|1,-0.1,3", "line 3.*negative"),
    ],
)
def test_a_schedules_header_is_never_ignored(saved, text, cause):
    with pytest.raises(pl.InputError, match=cause):
        pl.Schedule.read(saved(text, "s.csv"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x,y,z|0,2,0|1,0,3", "x, y, z are read as s, A and B"),
        ("0,0,2|1,3,0", "the driver rises"),
        ("s,A,B,C|0,6,0.3,0|1,0,12,1", "from 0 to 1 beside a B of 12"),
    ],
)
def test_a_doubtful_schedule_gets_a_warning(saved, text, cause):
    with pytest.warns(UserWarning, match=cause):
        pl.Schedule.read(saved(text, "s.csv"))
