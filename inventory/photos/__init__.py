"""The one way to store and serve the photos of visits, plans, work orders and incidents."""
