"""What a tab is working on, how that changes, and how it is kept."""
