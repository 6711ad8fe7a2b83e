"""The script that Streamlit runs for each tab."""

from labeling.ui.main import main

if __name__ == "__main__":
    main()
