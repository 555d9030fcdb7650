"""Executes examples and reports what happened. It needs only the standard library, and parses no doc text."""
