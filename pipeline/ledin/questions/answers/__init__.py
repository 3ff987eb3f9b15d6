"""What is said: reports, wording, hints, steps and programs. No I/O."""
