"""Self-heating and bridgewire physics: SI numbers in, SI numbers out."""
