"""Documents to figures, animations, handouts and scripts, with no Qt and no display. Internal."""
