"""Array checks, root finding and quadrature, each over a batch."""
