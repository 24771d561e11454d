"""All of Qt: the window, its panels and the screen renderers. Internal."""
