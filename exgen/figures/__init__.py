"""From a structure to its drawing, in that variant's proportions."""
