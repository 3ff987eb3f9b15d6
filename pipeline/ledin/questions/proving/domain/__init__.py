"""Where a claim is to hold: which letters are integers, their range, and the poles within it."""
