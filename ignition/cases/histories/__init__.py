"""Logged temperatures: a logger's file, or a weather station's."""
