"""Fitting and comparing models on recorded data: tables and bags."""
