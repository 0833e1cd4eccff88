import warnings
from typing import NamedTuple

import pytest

from vrpcoop import InputError, load_scenario
from vrpcoop.model.scenario import Scenario

VAN = "{ capacity = 100, vehicle_cost = 0, distance_cost = 1 }"
CLOCK = 'start = "08:00"\nend = "18:00"'
BERLIN = "{ lat = 52.52, lon = 13.4 }"


class Loaded(NamedTuple):
    scenario: Scenario
    notices: str


def carrier(name="A", depot="{ x = 0, y = 0 }", vehicle=VAN, more=""):
    return f'[[carriers]]\nname = "{name}"\ndepot = {depot}\nvehicles = [{vehicle}]\n{more}\n'


@pytest.fixture
def load(tmp_path):
    """Writes a scenario and its files, and loads them. A keyword like m_csv is the file m.csv."""

    def load(orders=None, *, top="", day="end = 1000", travel="", carriers=None, **files):
        if orders is not None:
            files["orders_csv"], top = orders, f'orders = "orders.csv"\n{top}'
        files["scenario_toml"] = f"{top}\n[day]\n{day}\n[travel]\n{travel}\n{carriers or carrier()}"
        for name, content in files.items():
            data = content if isinstance(content, bytes) else content.encode()
            (tmp_path / name.replace("_", ".")).write_bytes(data)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            scenario = load_scenario(tmp_path / "scenario.toml")
        return Loaded(scenario, "\n".join(str(warning.message) for warning in caught))

    return load


@pytest.fixture
def refusal(load):
    """The message with which these files are refused."""

    def refusal(*arguments, **keywords):
        with pytest.raises(InputError) as caught:
            load(*arguments, **keywords)
        return str(caught.value)

    return refusal
