"""Banks, rosters, who gets which variant, and the stored set."""
