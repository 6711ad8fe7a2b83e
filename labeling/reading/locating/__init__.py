"""Finding the positions of records that have only a town or an address."""
