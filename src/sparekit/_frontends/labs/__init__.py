"""Labs: each student's variant of the data, and the marking of their answers."""
