"""Floor plans in FreeCAD, from the service that `framework serve` starts."""


class RefusalError(Exception):
    """Why there is no plan, in words for the designer."""
