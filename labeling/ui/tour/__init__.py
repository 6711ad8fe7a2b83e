"""The guided tour of the paper. These modules compute its figures, and static/tour.js plays them."""
