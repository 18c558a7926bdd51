"""The vocabulary that every other package shares. It knows no family and no solver."""
