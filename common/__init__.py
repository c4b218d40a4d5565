"""What knows nothing of slopes: tables, calendars, money, pictures, PDFs, the page frame."""
