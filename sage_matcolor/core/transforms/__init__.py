"""Stages that turn their instance into another, and let all the stages work on that.

The other instance is the *inner* one, and ``run_inner`` works on it. Whenever its solution or its bound
has changed, the stage translates that back for its own instance. In this way every method for plain
colorings also serves equal classes, packings and arrangements.
"""
