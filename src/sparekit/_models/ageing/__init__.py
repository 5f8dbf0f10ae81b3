"""Spares that age in storage, with any distribution of life (chapter 11)."""
