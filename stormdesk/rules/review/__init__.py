"""Figures computed after the fact."""
