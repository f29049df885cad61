"""The state that the stages share, and the scheduler that gives them their turns."""
