"""File syntax, without meaning: decoding, parsing, clock times and safe writing."""
