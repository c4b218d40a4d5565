"""The form on which a method is run. It is built from the method's declaration."""
