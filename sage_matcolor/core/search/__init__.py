"""Stages that look for solutions. Most are local searches, which share ``local_search.py``."""
