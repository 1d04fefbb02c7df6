"""Kinetics from oven tests."""
