"""Layer 2, models: they return values, and never print or plot."""
