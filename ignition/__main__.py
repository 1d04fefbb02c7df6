"""Runs the command line as `python -m ignition`."""

from ignition.cli.main import main

if __name__ == "__main__":
    main()
