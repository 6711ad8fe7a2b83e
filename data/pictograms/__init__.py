"""What the bundled pictograms are built from."""
