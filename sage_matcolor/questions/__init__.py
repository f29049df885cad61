"""The public questions, one module for each. ``question.py`` describes the way of a call."""
