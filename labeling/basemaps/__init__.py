"""Every source of ground."""
