"""Launches the mmoda-gallery command. This package has no Python API."""
