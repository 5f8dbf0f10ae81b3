"""The logic of a system: which sets of working elements make it work (chapter 4)."""
