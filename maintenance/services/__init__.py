"""Every write of this app. Each service checks who asks."""
