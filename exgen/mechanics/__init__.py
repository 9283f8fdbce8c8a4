"""Planar axial structures: x to the right, y up, anticlockwise and tension positive. SI arrays in and out, no I/O."""
