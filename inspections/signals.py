from django.dispatch import Signal

# Inside the transaction in which visits were submitted, changed after that, sent back, checked or
# loaded. Takes `site_ids`.
visits_changed = Signal()
