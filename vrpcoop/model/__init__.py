"""Carriers, orders, travel, plans and the state of the day: frozen values, validated once."""
