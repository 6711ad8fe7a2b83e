"""Where each record is: finding the coordinates, reading them, and telling their system."""
