"""What happens along an orbit: eclipses, passes and bodies in a sensor's cone."""
