"""Layer 1, front ends: files, the command line, figures, calculators, checks and the site."""
