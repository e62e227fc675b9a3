def habits() -> None:
    """Print what each kind of room wants where a blueprint does not say."""
    from framework.layout._habits import TABLE

    print(TABLE.read_text(encoding="utf-8"), end="")
