"""Pictures as plain data: scenes, the camera, and their layout into flat drawings. Internal."""
