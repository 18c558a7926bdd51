"""The public benchmark formats."""
