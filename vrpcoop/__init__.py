"""Routing and cost sharing for freight carriers who pool a day's orders."""

from vrpcoop.errors import InputError, InputWarning

__all__ = ["InputError", "InputWarning"]
