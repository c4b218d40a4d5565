"""Django settings. docs/running.md lists the environment variables."""

from importlib.metadata import distribution

import django_stubs_ext
import environ

from config.operations import addresses, data_folder, logs, security, stores

django_stubs_ext.monkeypatch()  # Lets `ModelForm[Site]` and its like be written.
env = environ.Env()

DATA_DIR = data_folder.path()
IS_DEMO = data_folder.is_demo()
SECRET_KEY = env.str("SLOPEKEEPER_SECRET_KEY", default="") or data_folder.secret_key()
DEBUG = False
LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS = env.list("SLOPEKEEPER_ALLOWED_HOSTS", default=LOOPBACK_HOSTS)

INSTALLED_APPS = [
    "config",
    "reports",
    "maintenance",
    "design",
    "inspections",
    "inventory",
    "common",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "bootstrap",
    "django_bootstrap5",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "simple_history",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "inventory.basemaps.services.allow_online_tiles",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "inventory.people.office_in_use.OfficeInUseMiddleware",
    "inventory.people.languages.ReaderMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "common.pages.middleware.FaultMiddleware",
    "common.pages.resends.ResendMiddleware",
    "axes.middleware.AxesMiddleware",
]
CONTENT_SECURITY_POLICY = security.CONTENT_SECURITY_POLICY

ROOT_URLCONF = "config.urls"
WIRING = "config.wiring"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "django_bootstrap5.templatetags.django_bootstrap5",
                "common.templatetags.common",
                "design.templatetags.design",
                "inventory.templatetags.inventory",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "common.pages.views.frame",
                "inventory.people.languages.switch",
                "config.manual.help_link",
            ],
        },
    }
]
BOOTSTRAP5 = {"success_css_class": "", "server_side_validation": False, "set_placeholder": False}

DATABASES = {"default": stores.database(addresses.address(env, "DATABASE_URL"), DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True

# Empty: Celery runs inside `start`. The demo never shares a real install's queues.
REDIS_URL = "" if IS_DEMO else addresses.address(env, "REDIS_URL")

# Such as smtp+tls://name:password@mail.example.org:587. Empty: notices stay in the product.
SENDS_MAIL = bool(env.str("EMAIL_URL", default="")) and not IS_DEMO
if SENDS_MAIL:
    globals().update(addresses.mail_settings(addresses.address(env, "EMAIL_URL")))
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.str("SLOPEKEEPER_EMAIL_FROM", default="slopekeeper@localhost")
PUBLIC_URL = env.str("SLOPEKEEPER_PUBLIC_URL", default="").rstrip("/")  # For links in e-mail.

# Neither is asked until a manager switches its feed on.
USGS_URL = env.str(
    "SLOPEKEEPER_USGS_URL", default="https://earthquake.usgs.gov/fdsnws/event/1/query"
)
BIPAD_URL = env.str("SLOPEKEEPER_BIPAD_URL", default="https://bipadportal.gov.np/api/v1/")
OPEN_METEO_URL = env.str(
    "SLOPEKEEPER_OPEN_METEO_URL", default="https://api.open-meteo.com/v1/forecast"
)
OPEN_METEO_KEY = env.str("SLOPEKEEPER_OPEN_METEO_KEY", default="")

PROXY = "" if IS_DEMO else env.str("SLOPEKEEPER_PROXY", default="")
globals().update(security.behind_proxy(PROXY, PUBLIC_URL, ALLOWED_HOSTS), **security.THROTTLING)

AUTH_USER_MODEL = "inventory.Person"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign-in"

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("ne", "नेपाली")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 60 * 60
LOCALE_PATHS = [DATA_DIR / "cache" / "locale"]  # Compiled from config/locale at start-up.
TIME_ZONE = "UTC"  # Each office has its own.

STATIC_URL = "/static/"
STATIC_ROOT = None
STATICFILES_DIRS = [
    # Found by path, because installing django-leaflet as an app would load its GIS fields.
    (prefix, str(distribution(package).locate_file(folder)))
    for prefix, package, folder in [
        ("leaflet", "django-leaflet", "leaflet/static/leaflet"),
        ("fonts", "fontpkg-noto-sans", "fontpkg_noto_sans/files"),
        ("fonts", "fontpkg-noto-sans-devanagari", "fontpkg_noto_sans_devanagari/files"),
        ("fonts", "fontpkg-source-sans-3", "fontpkg_source_sans_3/files"),
    ]
]
WHITENOISE_USE_FINDERS = True

MEDIA_ROOT = DATA_DIR / "files"  # Never served as it is: a view checks who is asking.
STORAGES = stores.storages(env, is_demo=IS_DEMO)
BACKUP_DIR = DATA_DIR / "backups"  # Unless another is chosen on the page of the install.
MAX_UPLOAD_BYTES = 50 * 1024 * 1024
MAX_REQUEST_BYTES = 2 * MAX_UPLOAD_BYTES  # So that a file a little too big is named in its refusal.
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "inventory.people.authentication.HashedTokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "common.api.defaults.AlwaysJson",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "common.api.defaults.Pagination",
    "DEFAULT_SCHEMA_CLASS": "common.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "common.api.base.handle_exception",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Slopekeeper API",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    # Choices are written in place, so that two fields called "status" need no invented names.
    "POSTPROCESSING_HOOKS": [],
}

LOGGING = logs.configuration(DATA_DIR)
