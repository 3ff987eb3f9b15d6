"""From a run of terms to the simplest recurrence that fits them. It is a guess, never a proof."""
