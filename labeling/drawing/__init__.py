"""From a layout to a scene, the one description of the page that every renderer draws."""
