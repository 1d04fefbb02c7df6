"""An answer over a range of inputs."""
