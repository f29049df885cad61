"""What a user gets back: a verdict, in words and in pictures."""
