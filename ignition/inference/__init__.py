"""What shots support: the fit, and the one rule that picks the limit to rely on."""
