"""A digest of values, by which to tell later whether any of them has changed."""

import hashlib


def digest_of(values: object) -> str:
    """Hash their `repr`. Some digests are stored, so the way of hashing must stay."""
    return hashlib.sha256(repr(values).encode()).hexdigest()
