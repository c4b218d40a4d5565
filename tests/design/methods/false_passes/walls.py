from tests.design.methods.false_passes import Entry

ENTRIES: dict[str, Entry] = {}
