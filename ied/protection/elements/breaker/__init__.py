"""The elements that act on the breaker: the trip, breaker failure and the check to close."""
