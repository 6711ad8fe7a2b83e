"""The Streamlit entry: `streamlit run app.py`."""

from labeling.ui.main import main

main()
