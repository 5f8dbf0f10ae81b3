"""Independent references and helpers for the tests."""
