"""`fair`, `balanced`, `max-weight` and `priority` on any graph: local search, bounds, and proofs where quick."""
