"""The catalogues in config/locale: finding their messages, checking them and compiling them."""
