"""Put an encoding onto hardware."""
