"""What any model implies. These modules return data: they never plot or write."""
