"""Tables as people save them. Every file reader of the library goes through this package."""
