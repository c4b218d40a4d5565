"""How upper apps hear of changes in the register."""

from django.dispatch import Signal

# Inside the transaction that changed sites or their countermeasures. Takes `site_ids`, `actor`.
sites_changed = Signal()
# After a `load` has been committed. Takes `kind`, its name.
file_loaded = Signal()
