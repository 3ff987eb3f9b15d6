"""From a formula or a definition to the recurrence that it obeys."""
