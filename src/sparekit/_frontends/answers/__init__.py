"""Judging a reader's answer, for both the chapters' exercises and the labs."""
