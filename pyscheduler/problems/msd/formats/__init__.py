"""The public benchmark formats, and demand as a call centre exports it."""
