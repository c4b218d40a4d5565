"""What every page shares: the frame, forms, lists and paging."""
