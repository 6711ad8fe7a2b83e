"""From places to candidates, and from chosen candidates to boxes and leaders."""
