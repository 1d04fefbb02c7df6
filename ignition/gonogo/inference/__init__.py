"""What the jobs share: a log's procedure, the one rule that picks its limit, and a report's sections."""
