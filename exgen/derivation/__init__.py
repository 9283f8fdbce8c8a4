"""From a structure to the steps of its solution, as data: compatibility, equilibrium and Hooke's law, in that order."""
