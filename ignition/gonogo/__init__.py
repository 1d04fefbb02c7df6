"""Go/no-go tests: their designs, logs and limits, and a folder for each job."""
