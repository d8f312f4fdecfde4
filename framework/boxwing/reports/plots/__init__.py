"""What all plots share: the figure, its footnotes and the time axis."""
