import json

from framework.cli._plugins import warn_of_problems
from framework.cli._stdout import plugins_print_to_stderr


def schema() -> None:
    """Print the JSON Schema of a config, installed plugins included."""
    from framework import json_schema
    from framework._batch import BatchSettings
    from framework.layout import LayoutJob
    from framework.lp import LPJob

    with plugins_print_to_stderr():
        config = json_schema(LayoutJob | LPJob)
    batch_keys = json_schema(BatchSettings)["$defs"][BatchSettings.__name__]["properties"]
    for job, source in ((LayoutJob, "blueprint"), (LPJob, "model")):
        keys = config["$defs"][job.__name__]["properties"]
        for key in (source, "seed"):
            several = {"type": "array", "items": keys[key], "minItems": 1}
            description = f"{keys[key]['description']} A list makes a job of each."
            keys[key] = {"description": description, "anyOf": [keys[key], several]}
        keys |= batch_keys
    print(json.dumps(config, indent=2))
    warn_of_problems()
