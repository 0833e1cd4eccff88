"""The keys of a scenario file and their types. The rules on values belong to the model."""

from datetime import date, time
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from vrpcoop.inputs.scale import UNITS
from vrpcoop.model.limits import MAX_MAGNITUDE


def _time(value: Any) -> Any:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, str) or (type(value) in (int, float) and abs(value) <= MAX_MAGNITUDE):
        return value
    raise ValueError('It should be a number, or a time like "08:30"')


def _label(value: Any) -> Any:
    return str(value) if type(value) is int else value


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _unit(value: Any) -> Any:
    return UNITS.get(value.strip().casefold(), value) if isinstance(value, str) else value


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Time = Annotated[float | str, BeforeValidator(_time)]
Label = Annotated[str, BeforeValidator(_label)]
Whole = Annotated[int, BeforeValidator(_whole)]
Positive = Annotated[float, Field(ge=1e-9, le=MAX_MAGNITUDE)]
TimeUnit = Annotated[Literal["s", "min", "h"], BeforeValidator(_unit)]
DistanceUnit = Annotated[Literal["m", "km", "mi"], BeforeValidator(_unit)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, str_strip_whitespace=True)


class Dialect(Section):
    """How a table is written. Set at the top for every file, or for one file."""

    encoding: str | None = None
    delimiter: Literal[",", ";", "\t", "|", " "] | None = None
    decimal: Literal[".", ","] | None = None


class File(Dialect):
    file: str
    sheet: Label | None = None
    columns: dict[str, str] = {}

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else value


class OrderDialect(Dialect):
    columns: dict[str, str] = {}
    time_unit: TimeUnit | None = None
    service_unit: TimeUnit | None = None


class OrderFile(File, OrderDialect):
    pass


OrderFiles = Annotated[list[OrderFile], BeforeValidator(_listed)]


class Policies(Section):
    """Accepted both under [day] and at the top."""

    vehicle_cost_due: Literal["on-return", "on-dispatch"] | None = None
    cargo: Literal["interchangeable", "loaded"] | None = None
    replan_on_news: bool | None = None


class DaySpec(Policies):
    start: Time | None = None
    end: Time | None = None
    date: Time | None = None
    periods: Whole | None = None
    boundaries: list[Time] | None = None


class DepotSpec(Section):
    x: float | None = None
    y: float | None = None
    lat: float | None = None
    lon: float | None = None
    location: Label | None = None

    @model_validator(mode="before")
    @classmethod
    def _spelt_out(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            return {"location": value} if isinstance(value, str | int) else value
        short = {"latitude": "lat", "longitude": "lon", "lng": "lon"}
        renamed = {short.get(key, key): item for key, item in value.items()}
        return renamed if len(renamed) == len(value) else value

    @model_validator(mode="after")
    def _whole_point(self) -> "DepotSpec":
        if self.model_fields_set - {"location"} not in (set(), {"x", "y"}, {"lat", "lon"}):
            raise ValueError("Give x and y, or lat and lon, or a location")
        return self


class VehicleSpec(Section):
    capacity: float
    vehicle_cost: float
    distance_cost: float
    count: Whole | None = None
    max_duration: Time | None = None
    name: Label = ""


class CarrierSpec(Section):
    name: Label
    depot: DepotSpec = DepotSpec()
    vehicles: Annotated[list[VehicleSpec], BeforeValidator(_listed)]
    weight: float = 1.0
    orders: OrderFiles = []


class TariffSpec(Section):
    members: list[Label]
    vehicle_cost: float | None = None
    distance_cost: float | None = None


class DefaultsSpec(Section):
    demand: float | None = None
    service: Time | None = None
    outsource_cost: float | None = None


class UnitsSpec(Section):
    distance: Annotated[str, BeforeValidator(_unit)] | None = None
    time: TimeUnit | None = None
    currency: str = ""


class TravelSpec(Section):
    speed: Positive | None = None
    detour: Positive | None = None
    distances: File | None = None
    durations: File | None = None
    osrm: File | None = None
    network: File | None = None
    nodes: File | None = None
    oneway: bool | None = None
    max_snap: Positive | None = None
    distance_unit: DistanceUnit | None = None
    duration_unit: TimeUnit | None = None


class ScenarioSpec(Policies, OrderDialect):
    name: Label = "Unnamed day"
    orders: OrderFiles = []
    prefix_ids: bool = False
    defaults: DefaultsSpec = DefaultsSpec()
    units: UnitsSpec = UnitsSpec()
    day: DaySpec
    travel: TravelSpec = TravelSpec()
    carriers: list[CarrierSpec]
    tariffs: list[TariffSpec] = []

    @model_validator(mode="after")
    def _hand_down(self) -> "ScenarioSpec":
        """A file takes from the top whatever it does not set itself."""
        orders = [*self.orders, *(file for carrier in self.carriers for file in carrier.orders)]
        for order_file in orders:
            order_file.columns = {**self.columns, **order_file.columns}
        for file in (*orders, *(value for _, value in self.travel if isinstance(value, File))):
            for key in (OrderDialect if isinstance(file, OrderFile) else Dialect).model_fields:
                if getattr(file, key) is None:
                    setattr(file, key, getattr(self, key))
        return self
