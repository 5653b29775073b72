"""Recorded measurements or controller events, fed to fresh agents."""
