"""The bundled samples and the script that builds them."""
