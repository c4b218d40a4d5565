"""The page on which a method is run. Its form is built from the method’s declaration."""
