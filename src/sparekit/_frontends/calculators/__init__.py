"""Calculators: one declaration, shown live in Jupyter and looked up on the static site."""
