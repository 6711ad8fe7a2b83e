"""Every source of ground. source.py has the interface, checks.py finds the source for a setting, and stack.py lays
it over the offline ground."""
