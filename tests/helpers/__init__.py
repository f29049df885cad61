"""What many tests share: a Sage session, brute force, random matroids and forged proofs."""
