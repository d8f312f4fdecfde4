"""The way from GNSS files to residuals along an orbit."""
