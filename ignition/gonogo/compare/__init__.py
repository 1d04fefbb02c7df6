"""Whether lots differ."""
