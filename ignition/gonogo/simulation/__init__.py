"""Replays of a design: studies, calibrated limits and bias corrections."""
