"""A reveal.js deck for each chapter, made from its built page."""

from actuarial_lib.course.outputs.slides.decks import write_slides

__all__ = ["write_slides"]
