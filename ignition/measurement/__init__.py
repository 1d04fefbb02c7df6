"""What samples say of a material."""
