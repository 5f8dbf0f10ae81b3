"""Choosing a kit: the cheapest that meets a target, or the best within a budget."""
