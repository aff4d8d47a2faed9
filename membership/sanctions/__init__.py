"""Reading sanctions lists, and comparing names with them. Nothing here asks the database."""
