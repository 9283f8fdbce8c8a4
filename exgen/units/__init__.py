"""Dimensions, units and quantities, as authors and students write them."""
