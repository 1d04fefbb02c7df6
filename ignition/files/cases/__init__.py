"""Cases: their keys, and the values set over them."""
