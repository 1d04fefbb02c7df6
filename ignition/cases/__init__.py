"""A case's file and its physics, and a folder for each job."""
