"""Classes that the settings name. They load before Django REST framework's views can."""

from typing import Any

from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import PageNumberPagination

from common.pages.paging import Paginator


class Pagination(PageNumberPagination):
    django_paginator_class = Paginator
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500


class AlwaysJson(DefaultContentNegotiation):
    """A route that returns a file must not refuse `Accept: image/jpeg`; errors are JSON."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type
