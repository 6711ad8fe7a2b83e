"""Drawing what lies under the places: the ground's shapes, and its names."""
