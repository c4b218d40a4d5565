"""Settings that guard the pages."""

SELF, NONE = "'self'", "'none'"

# Only our own files run or style a page. A script may still set `element.style`.
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        # Bootstrap draws its icons as data:, and the form shows photos not yet sent as blob:.
        "img-src": [SELF, "data:", "blob:"],
        "connect-src": [SELF, "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
