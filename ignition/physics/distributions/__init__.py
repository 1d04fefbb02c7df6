"""Distributions of thresholds and stresses, with accurate tails."""
