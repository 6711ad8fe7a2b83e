"""Working among other Python tools: data frames in and out, Jupyter, and Matplotlib."""
