"""The public verbs. Import them from `exgen` itself."""
