"""`python -m pyscheduler`."""

from pyscheduler.cli import main

main()
