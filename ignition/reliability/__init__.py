"""Stress–strength probabilities, and the published integrals that check them."""
