"""Patients leaving for a hospital, turned toward another, and arriving."""
