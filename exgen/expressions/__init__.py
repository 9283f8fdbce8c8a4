"""The small language of an author's values: parsed, checked for dimension, evaluated and typeset, never executed."""
