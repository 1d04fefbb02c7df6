"""Shot logs: any lab's table, and the bench's own."""
