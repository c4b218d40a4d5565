"""What outside services say, and how they are asked. `services.feeds` decides when."""
