"""Kinetics from curves measured at several heating rates."""
