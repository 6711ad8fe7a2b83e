"""The script that `balanced-labeling app` hands to Streamlit; the wheel has no top-level app.py."""

from labeling.ui.main import main

if __name__ == "__main__":
    main()
