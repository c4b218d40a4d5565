"""Files that an office keeps with a site, a plan or a work order."""
