"""The commands of `sparekit`. Each module adds its own options, and runs them."""
