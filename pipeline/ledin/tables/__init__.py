"""The stored tables: their schema, writing, reading and proof."""
