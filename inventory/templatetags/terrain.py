"""The free tiles that the page for loading terrain names."""

from django import template

from inventory.choices import Role
from inventory.models import Person, Road
from inventory.terrain.free_tiles import FreeTile, tiles_for

register = template.Library()


@register.simple_tag
def free_tiles(person: Person) -> list[FreeTile]:
    return tiles_for(Road.objects.visible_to(person, Role.ENGINEER).exclude(centre_line=[]))
