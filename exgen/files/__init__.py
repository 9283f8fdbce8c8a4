"""Reading and writing at the edges: text, TOML, the built-in library, and writes that happen whole or not at all."""
