import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

from sim.study.differences import Difference, paired_difference


def test_students_sleep_data():
    first = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0]
    second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4]
    found = paired_difference(list(zip(second, first, strict=True)))
    assert found.mean == pytest.approx(1.58)
    assert found.interval == pytest.approx((0.7001, 2.4599), abs=1e-4)
    assert found.verdict == "higher"


@given(st.lists(st.tuples(st.integers(0, 60), st.integers(20, 80)), min_size=2, max_size=12))
def test_it_agrees_with_scipys_paired_test(pairs):
    assume(len({value - base for value, base in pairs}) > 1)
    test, found = stats.ttest_rel(*zip(*pairs, strict=True)), paired_difference(pairs)
    assert found.interval == pytest.approx(tuple(test.confidence_interval()))
    clear = "lower" if test.statistic < 0 else "higher"
    assert found.verdict == (clear if test.pvalue < 0.05 else "within the noise")


@pytest.mark.parametrize(
    ("pairs", "expected"),
    [
        ([], Difference(0, None, None, "too few seeds")),
        ([(5, 9)], Difference(1, -4, None, "too few seeds")),
        ([(5, 5)], Difference(1, 0, None, "no difference")),
        ([(5 + 1e-12, 5), (900 + 1e-12, 900)], Difference(2, 0, 0, "no difference")),
        ([(4, 5), (899, 900)], Difference(2, -1, 0, "lower")),
    ],
)
def test_what_has_no_spread(pairs, expected):
    assert paired_difference(pairs, tolerance=1e-9) == expected
