"""The keys of a scenario file and their types. The rules on values belong to the model."""

from typing import Literal

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, str_strip_whitespace=True)


class Policies(Section):
    """Accepted both under [day] and at the top."""

    vehicle_cost_due: Literal["on-return", "on-dispatch"] | None = None
    cargo: Literal["interchangeable", "loaded"] | None = None
    replan_on_news: bool | None = None


class DaySpec(Policies):
    start: float | None = None
    end: float | None = None
    periods: int | None = None
    boundaries: list[float] | None = None


class DepotSpec(Section):
    x: float
    y: float


class VehicleSpec(Section):
    capacity: float
    vehicle_cost: float
    distance_cost: float
    count: int | None = None
    max_duration: float | None = None
    name: str = ""


class CarrierSpec(Section):
    name: str
    depot: DepotSpec
    vehicles: list[VehicleSpec]
    weight: float = 1.0


class TariffSpec(Section):
    members: list[str]
    vehicle_cost: float | None = None
    distance_cost: float | None = None


class ScenarioSpec(Policies):
    name: str = "Unnamed day"
    orders: str
    day: DaySpec
    carriers: list[CarrierSpec]
    tariffs: list[TariffSpec] = []
