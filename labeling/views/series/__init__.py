"""A series of sheets at one scale, as one book with an overview and an index.

`plan.py` says where the sheets lie, `choosing.py` labels them, `book.py` joins the steps, and `files.py` writes it.
"""
