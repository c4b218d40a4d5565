"""Every write to visits, photos and ranks."""
