"""Rotating workforce schedules (Kletzander 2022, chapter 2)."""

from pyscheduler.problems.rws.instance import Block, Instance, Shift

__all__ = ["Block", "Instance", "Shift"]
