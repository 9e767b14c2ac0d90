"""A recipe: everything that decides a run's results."""

from climfish.pipeline.recipe.keys import Recipe, read_recipe

__all__ = ["Recipe", "read_recipe"]
