"""The exact method: the stock is part of the state (chapters 5 to 8)."""
