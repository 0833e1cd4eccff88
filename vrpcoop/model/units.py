"""The user's units, for showing numbers the way they were typed."""

from dataclasses import dataclass

from vrpcoop.errors import InputError

MINUTES_PER_DAY = 1440


@dataclass(frozen=True)
class Units:
    """With `clock`, times are minutes after the midnight before the day's start."""

    clock: bool = False
    distance: str = ""
    currency: str = ""

    def format_time(self, time: float) -> str:
        if not self.clock:
            return f"{time:.2f}".rstrip("0").rstrip(".")
        days, minutes = divmod(round(time), MINUTES_PER_DAY)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f"{days:+}d" if days else "")

    def parse_time(self, text: str, day_start: float) -> float:
        """A time as a user types it on the command line."""
        try:
            if not (self.clock and ":" in text):
                return float(text)
            hours, minutes = text.split(":")
            time = int(hours) * 60 + float(minutes)
        except ValueError:
            example = "08:30" if self.clock else "120.5"
            raise InputError(f"{text!r} is not a time. Write it like {example}.") from None
        return time if time >= day_start else time + MINUTES_PER_DAY

    def format_distance(self, distance: float) -> str:
        return f"{distance:,.1f} {self.distance}".rstrip()

    def format_money(self, amount: float) -> str:
        return f"{round(amount, 2) + 0.0:,.2f} {self.currency}".rstrip()
