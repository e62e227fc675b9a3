import json


def schema() -> None:
    """Print the JSON Schema of a config, installed plugins included."""
    from framework import json_schema
    from framework.layout import LayoutJob
    from framework.lp import LPJob

    print(json.dumps(json_schema(LayoutJob | LPJob), indent=2))
