"""Write results whole, and never over a file that is the user's."""
