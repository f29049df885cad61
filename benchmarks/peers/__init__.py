"""What a user could do without this package. The tables time these methods beside ours."""
