import pytest

from support.random_texts import examine


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 300, 20))
def test_answers_agree_with_values_by_definition(first):
    outcomes = [examine(seed)[1] for seed in range(first, first + 20)]
    assert outcomes.count("refused") < 15
