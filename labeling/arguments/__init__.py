"""What a caller hands over, turned into places and settings; and messages in the terms of a Python caller."""
